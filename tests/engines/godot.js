// Runs Godot, and fails on any error that it prints.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { onScreen, write } from "./support.js";

export const { GODOT: godot } = process.env;
assert(godot, "run these through .ci/godot");

/** Makes `folder` a project with the scripts of `godot/`, and a screen of this size. */
export function makeProject(folder, [width, height]) {
  fs.cpSync(path.join(import.meta.dirname, "godot"), folder, { recursive: true });
  const settings = [
    "config_version=5",
    `[display]\nwindow/size/viewport_width=${width}\nwindow/size/viewport_height=${height}`,
    '[rendering]\nrenderer/rendering_method="gl_compatibility"',
    `environment/defaults/default_clear_color=Color(${0x20 / 255}, ${0x20 / 255}, ${0x40 / 255}, 1)`,
  ];
  write(folder, "project.godot", settings.join("\n"));
  importAll(folder);
  return folder;
}

/**
 * Imports the project's files. Without the delay, Godot crashes on leaving a project that has a new
 * extension (godotengine/godot#111048).
 */
export function importAll(folder) {
  run(folder, "--headless", "--import", ...(fs.existsSync(path.join(folder, "addons")) ? ["--frame-delay", 1000] : []));
}

export function run(folder, ...words) {
  const printed = onScreen(folder, godot, "--audio-driver", "Dummy", ...words);
  assert.doesNotMatch(printed, /ERROR|leaked|panic|[Dd]isconnect/, printed);
  return printed;
}
