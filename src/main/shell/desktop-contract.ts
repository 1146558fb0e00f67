/** What the launcher and the Electron process tell each other. */

/** In the environment, because Chromium would read a folder named like a switch as one. */
export const PROJECT_VARIABLE = 'STARBOARD_PROJECT';
/** Printed on standard output. An Electron that ends without it never showed the IDE. */
export const WINDOW_OPENED = 'starboard: the window is open';
