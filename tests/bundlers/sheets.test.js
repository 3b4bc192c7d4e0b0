// Tests sheets in the versions of Phaser that add a frame's duration to the animation's own share.

import { testPhaser } from "../engines/browsers.js";
import { installed } from "./support.js";

// Phaser 3.55's reader of Aseprite's sheets subtracts where it should add, so uneven durations come
// out wrong whichever program wrote them.
testPhaser(installed("phaser355"), { readsAseprite: false });
testPhaser(installed("phaser370"));
