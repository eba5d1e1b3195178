/** Where few objects touch, the switch has little to do but find that out. */
const COPLANAR_OVER_OFF = 1.3;
/** Ten times the objects should cost ten times. Sorting them is n log n, which from 1,000 to 10,000 is 13.3 times. */
const TENFOLD = 13.3;

/** Starting, building tiles and encoding may add half as much again. */
const RECORD_OVER_DRAWING = 1.5;

/** The highest ratio that is aimed for, by the part of a key before its slash or space. */
export const TARGETS = {
  coplanarStreet: COPLANAR_OVER_OFF,
  coplanarMeshes: COPLANAR_OVER_OFF,
  coplanarTenfold: TENFOLD,
  coplanarTenfoldFirstFrame: TENFOLD,
  // Drawing through a derived material costs a look-up and a hop, and `fitted` also measures each object.
  reversedMaterialEach: 1.3,
  fittedMaterialEach: 1.5,
  recordVsDrawing: RECORD_OVER_DRAWING,
  // Against an earlier build: whatever is added, a slow device is to lose nothing that it would notice.
  frame: 1.1,
  load: 1,
  // Any GPU has room for that much more.
  highVsLow: 3,
  highLoadVsLow: 2,
  tourSlowestHundredth: 1,
};
