/** In metres, in the world frame. */
export type Position = [x: number, y: number, z: number];

/** "2:05", or "1:02:05". */
export function clockText(seconds: number): string {
  const whole = Math.max(0, Math.floor(seconds));
  const twoDigits = (value: number): string => String(value).padStart(2, "0");
  const minutes = Math.floor(whole / 60);
  const head = minutes < 60 ? String(minutes) : `${Math.floor(minutes / 60)}:${twoDigits(minutes % 60)}`;
  return `${head}:${twoDigits(whole % 60)}`;
}

export function positionText(position: Position): string {
  return position.map((metres) => (Math.round(metres * 10) / 10).toFixed(1)).join(", ");
}

/** "flying_to_position" becomes "Flying to position". */
export function words(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1).replaceAll("_", " ");
}
