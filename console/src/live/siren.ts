/** Pitches in hertz, one after another, and the time until they come again. */
const CALLS = {
  survivor: { pitches: [660, 880, 1100], everyMs: 2000 },
  trouble: { pitches: [440, 330], everyMs: 8000 },
};
const NOTE_S = 0.16;
const LOUDNESS = 0.2;

export type Call = keyof typeof CALLS;

/** Repeats a call. A browser lets it sound only once the operator has touched the page. */
export class Siren {
  private audio?: AudioContext;
  private call?: Call;
  private timer?: number;

  constructor(onChange: () => void) {
    const wake = (): void => {
      this.audio ??= Object.assign(new AudioContext(), { onstatechange: onChange });
      void this.audio.resume();
    };
    for (const gesture of ["click", "keydown"]) addEventListener(gesture, wake, { capture: true });
  }

  canSound(): boolean {
    return this.audio?.state === "running";
  }

  /** Nothing for silence. */
  sound(call?: Call): void {
    if (!this.canSound()) call = undefined;
    if (call === this.call) return;
    this.call = call;
    clearInterval(this.timer);
    if (!call) return;
    const { pitches, everyMs } = CALLS[call];
    this.play(pitches);
    this.timer = setInterval(() => this.play(pitches), everyMs);
  }

  private play(pitches: number[]): void {
    const { audio } = this;
    if (!audio) return;
    pitches.forEach((frequency, index) => {
      const startS = audio.currentTime + index * NOTE_S;
      const volume = new GainNode(audio, { gain: 0 });
      volume.gain.setValueAtTime(LOUDNESS, startS).linearRampToValueAtTime(0, startS + NOTE_S);
      const note = new OscillatorNode(audio, { frequency });
      note.connect(volume).connect(audio.destination);
      note.start(startS);
      note.stop(startS + NOTE_S);
    });
  }
}
