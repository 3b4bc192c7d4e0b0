// `node find.js SCREEN.png PICTURE.png` succeeds if the one holds the other. It is for the shell's tests.

import fs from "node:fs";
import { PNG } from "pngjs";
import { find } from "./screen.js";

const [screen, picture] = process.argv.slice(2).map((file) => PNG.sync.read(fs.readFileSync(file)));
process.exitCode = find(screen, picture).length > 0 ? 0 : 1;
