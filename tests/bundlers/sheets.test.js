// Sheets in the Phasers that add a frame's duration to the animation's own share.

import { testPhaser } from "../engines/browsers.js";
import { installed } from "./support.js";

// Its reader of Aseprite's sheets subtracts where it should add, so uneven durations come out wrong from any program.
testPhaser(installed("phaser355"), { readsAseprite: false });
testPhaser(installed("phaser370"));
