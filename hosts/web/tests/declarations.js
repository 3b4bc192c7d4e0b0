// What a program could rely on in the package's types, as the compiler writes them.

import fs from "node:fs";
import path from "node:path";

/** Returns the statements that are outside all braces. */
function* statements(code) {
  let [depth, start] = [0, 0];
  for (const { 0: sign, index } of code.matchAll(/[{};]/g)) {
    depth += { "{": 1, "}": -1, ";": 0 }[sign];
    const endsBody = sign === "}" && /^\s*(export )?(declare )?(class|interface) /.test(code.slice(start));
    if (depth > 0 || !(sign === ";" || endsBody)) continue;
    yield code.slice(start, index).trim();
    start = index + 1;
  }
}

/** Lists each member of a class or an interface, and each piece of another type, since a union may grow. */
export function* declarations(folder) {
  const read = (name) => fs.readFileSync(path.join(folder, name), "utf8").replace(/\/\*[\s\S]*?\*\//g, "");
  const index = read("package/scripts/index.d.ts");
  for (const file of fs.readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".d.ts"))) {
    const isEntry = path.basename(path.dirname(file)) === "entries";
    const isExportedWhole = isEntry || index.includes(`* from "./${path.basename(file, ".d.ts")}.js"`);
    for (const statement of statements(read(file).replace(/\s+/g, " "))) {
      const [, head, kind, name, body] =
        statement.match(/^export (?:declare )?((\w+) (\w+)(?:<.*?>)?[^{=]*)[{=]?(.*)/) ?? [];
      if (!name || !(isExportedWhole || new RegExp(`\\b${name}\\b`).test(index))) continue;
      const pieces = kind === "type" ? body.match(/(?:`[^`]*`|[^|&;{}()`])+/g) : [...statements(body)];
      yield head.trim();
      for (const piece of pieces.map((text) => text.trim())) {
        if (piece && !/^(#|private )/.test(piece)) yield `${name}: ${piece}`;
      }
    }
  }
}
