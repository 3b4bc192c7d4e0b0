// Tests that the release's features and public Rust items still exist, with the same signatures.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { assertKept, cargo, manifest, release, scratch } from "./support.js";

/** These features bring no public item of their own, and take long to build. */
const OF_THE_COMMAND = ["default", "cli", "viewer", "viewer-core"];

function rustdocJson(project, flags) {
  // Rustdoc's JSON is unstable. A wrapper allows it, because telling cargo itself would rebuild
  // every dependency.
  const rustdoc = join(scratch, "rustdoc");
  writeFileSync(rustdoc, '#!/bin/sh\nRUSTC_BOOTSTRAP=1 exec rustdoc "$@"\n', { mode: 0o755 });
  const json = ["-Zunstable-options", "--output-format=json"];
  cargo(project, ["rustdoc", "--package=retrocel", "--lib", ...flags, "--", ...json], { RUSTDOC: rustdoc });
  return JSON.parse(readFileSync(join(project.target, "doc/retrocel.json")));
}

/** Returns one line for each thing that a program could rely on. */
function* apiFacts({ index, paths, root }, dependencies) {
  // A type is known by its crate and its name, since private modules may be reshaped.
  const named = (id) => [paths[id].path[0], paths[id].path.at(-1)].join("::");
  const spelled = (value) =>
    JSON.stringify(value, (_, part) =>
      part?.path && part.id in paths ? [named(part.id), part.args] : (part ?? undefined),
    );
  const items = (ids) => ids.filter((id) => id !== null).map((id) => index[id]);

  /**
   * Lists a type's fields or variants. A program may name them all, unless it was told that more
   * may come.
   */
  function* members(path, owner, ids, hasHidden) {
    const isClosed = !hasHidden && !ids.includes(null) && !owner.attrs.includes("non_exhaustive");
    if (isClosed) yield `${path} has only ${items(ids).map(({ name }) => name)}`;
    for (const member of items(ids)) yield* facts(`${path}::${member.name}`, member);
  }

  function* impls(path, ids) {
    for (const { impl } of items(ids).map(({ inner }) => inner)) {
      if (impl.blanket_impl || impl.is_negative) continue;
      if (impl.trait) yield `${path}: ${spelled([impl.trait, impl.for, impl.generics])}`;
      for (const item of items(impl.items)) {
        if (!impl.trait || item.inner.assoc_type) yield* facts(`${path}::${item.name}`, item);
      }
    }
  }

  function* facts(path, item) {
    const [[kind, inner]] = Object.entries(item.inner);
    yield `${kind} ${path} ${spelled(inner.generics)}`;
    if (inner.impls) yield* impls(path, inner.impls);
    if (kind === "module") {
      for (const child of items(inner.items)) {
        const { use, extern_crate } = child.inner;
        const name = use?.name ?? child.name;
        if (use?.id in index) yield* facts(`${path}::${name}`, index[use.id]);
        else if (use || extern_crate)
          yield `crate ${path}::${name} ${dependencies.find((it) => it.name === name)?.req}`;
        else yield* facts(`${path}::${name}`, child);
      }
    } else if (kind === "function") {
      const { inputs, output } = inner.sig;
      yield `fn ${path} ${spelled([inputs.map(([, type]) => type), output, inner.header.is_unsafe])}`;
      if (inner.header.is_const) yield `const fn ${path}`;
    } else if (kind === "enum") {
      yield* members(path, item, inner.variants, inner.has_stripped_variants);
    } else if (kind === "struct" || kind === "variant") {
      const braced = inner.kind.plain ?? inner.kind.struct;
      yield* members(path, item, braced?.fields ?? inner.kind.tuple ?? [], braced?.has_stripped_fields);
    } else if (kind === "trait") {
      const required = items(inner.items).filter((member) => !member.inner.function?.has_body);
      yield `${path} requires ${spelled([inner.bounds, required.map(({ name }) => name)])}`;
      for (const member of items(inner.items)) yield* facts(`${path}::${member.name}`, member);
    } else {
      yield `${path} is ${spelled(inner.type ?? inner)}`;
    }
  }

  yield* facts("retrocel", index[root]);
}

test("every feature is there, and turns on the features that it did", (t) => {
  assertKept(t, 10, (project) => {
    const { features } = manifest(project);
    const brought = (name) => [name, ...features[name].filter((other) => other in features).flatMap(brought)];
    return Object.keys(features).flatMap((name) => brought(name).map((other) => `${name} brings ${other}`));
  });
});

test("every public item without features is there", (t) => {
  assertKept(t, 500, (project) =>
    apiFacts(rustdocJson(project, ["--no-default-features"]), manifest(project).dependencies),
  );
});

test("every public item of the features is there", (t) => {
  const features = Object.keys(manifest(release).features).filter((name) => !OF_THE_COMMAND.includes(name));
  assertKept(t, 500, (project) => {
    const flags = project === release ? ["--no-default-features", `--features=${features}`] : [];
    return apiFacts(rustdocJson(project, flags), manifest(project).dependencies);
  });
});
