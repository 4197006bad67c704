import { el } from "../dom";
import type { BaseLink } from "./base_link";

/** A picture from the base. An <img> could not send the token. */
export class Picture {
  private readonly canvas = el("canvas", { role: "img", ariaLabel: "Picture, as radioed" });
  readonly element = el("span", "picture dim", "No picture yet");
  private address: string | null = null;

  constructor(private readonly link: BaseLink) {}

  async show(address: string | null): Promise<void> {
    if (address === null || address === this.address) return;
    this.address = address;
    const file = await this.link.blob(address).catch(() => undefined);
    if (address !== this.address) return;
    if (!file) {
      this.address = null;
      return;
    }
    // What came by radio may be no picture at all.
    const bitmap = await createImageBitmap(file).catch(() => undefined);
    if (!bitmap) return;
    Object.assign(this.canvas, { width: bitmap.width, height: bitmap.height });
    this.canvas.getContext("2d")?.drawImage(bitmap, 0, 0);
    this.element.replaceChildren(this.canvas);
  }
}
