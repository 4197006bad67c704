/** As in the report's charts. */
const UAV_COLOURS = ["#ffc857", "#6ecbff", "#f79ad3", "#ffffff", "#c3a6ff", "#ff9a5c", "#c9f26b"];

export function colourOfUav(index: number): string {
  return UAV_COLOURS[index % UAV_COLOURS.length];
}

/** From least to most. Each rises in lightness, so that it reads without its hues. */
export type Ramp = [string, string, string];
export const COVERAGE_RAMP: Ramp = ["#3b3252", "#314c66", "#2f6e6e"];
export const SIGHTING_RAMP: Ramp = ["#4d3f70", "#3f7396", "#62c4b0"];
/** Not a scale: floor that no camera has seen, rock, and floor that one has. */
export const WALL_RAMP: Ramp = ["#8a5a2b", "#66728a", "#2f6e6e"];
export const HEIGHT_RAMP: Ramp = ["#2d4069", "#39687c", "#84a090"];
export const CLEARANCE_RAMP: Ramp = ["#6b3f5c", "#5c649c", "#6fa5c9"];

export const COLOURS = {
  frontier: "#7df0dc",
  grid: "#151b25",
  hazard: "#ffb454",
  landing: "#a9cf62",
  link: "#8c9ab0",
  blocked: "#ff8585",
  trueWall: "#6a3470",
  uncertainty: "#f2f5f9",
};
