import type { Position } from "../format";

/** As myotis/report/packed_table.h describes it. */
export interface PackedTable {
  rows: number;
  columns: { offset: number; step: number }[];
  data: string;
}

export async function unpackColumns({ rows, columns, data }: PackedTable): Promise<Float32Array[]> {
  const text = atob(data);
  const deflated = new Uint8Array(text.length);
  for (let i = 0; i < text.length; ++i) deflated[i] = text.charCodeAt(i);
  const stream = new Blob([deflated]).stream().pipeThrough(new DecompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());

  return columns.map(({ offset, step }, column) => {
    const values = new Float32Array(rows);
    const start = 2 * rows * column;
    for (let row = 0, steps = 0; row < rows; ++row) {
      steps = (steps + bytes[start + row] + (bytes[start + rows + row] << 8)) & 0xffff;
      values[row] = offset + steps * step;
    }
    return values;
  });
}

/** Of the first three columns. */
export function positionAt(columns: Float32Array[], row: number): Position {
  return [columns[0][row], columns[1][row], columns[2][row]];
}

/** The first three columns, row by row. */
export function interleaved(columns: Float32Array[]): Float32Array {
  const values = new Float32Array(3 * columns[0].length);
  for (let i = 0; i < values.length; ++i) values[i] = columns[i % 3][Math.floor(i / 3)];
  return values;
}
