import { el, fill } from "../dom";

/** Two sliders, for the lowest and the highest height shown. */
export class SliceControl {
  private readonly sliders = ["Lowest height", "Highest height"].map((ariaLabel, end) =>
    el("input", { type: "range", step: "0.5", ariaLabel, oninput: () => this.moved(end) }),
  );
  private readonly readings = this.sliders.map(() => el("span", "figure"));
  readonly element = el(
    "div",
    { className: "slice floating", hidden: true },
    el("span", "dim", "Up to"),
    this.sliders[1],
    this.readings[1],
    el("span", "dim", "From"),
    this.sliders[0],
    this.readings[0],
  );

  constructor(private readonly onChange: (lowM: number, highM: number) => void) {}

  /** A slider that rests at its end stays there. */
  setLimits(lowM: number, highM: number): void {
    const limits = [Math.floor(lowM), Math.ceil(highM) + 1].map(String);
    if (this.sliders[0].min === limits[0] && this.sliders[0].max === limits[1]) return;
    this.sliders.forEach((slider, end) => {
      const atEnd = slider.min === "" || slider.value === [slider.min, slider.max][end];
      [slider.min, slider.max] = limits;
      if (atEnd) slider.value = limits[end];
    });
    this.apply();
  }

  setOpen(open: boolean): void {
    this.element.hidden = !open;
    this.apply();
  }

  private moved(end: number): void {
    const [low, high] = this.sliders;
    if (low.valueAsNumber >= high.valueAsNumber) {
      this.sliders[1 - end].valueAsNumber = this.sliders[end].valueAsNumber + (end === 0 ? 0.5 : -0.5);
    }
    this.apply();
  }

  private apply(): void {
    this.sliders.forEach((slider, end) => fill(this.readings[end], `${slider.valueAsNumber.toFixed(1)} m`));
    if (this.element.hidden) this.onChange(-Infinity, Infinity);
    else this.onChange(this.sliders[0].valueAsNumber, this.sliders[1].valueAsNumber);
  }
}
