import { button, el, fill, type View } from "../dom";
import { clockText, positionText, words } from "../format";
import { CLASSES, type Hypothesis, type State } from "./api";
import { Picture } from "./picture";
import type { Session } from "./session";
import { badge, standingOf } from "./wording";

/** Uncertainty is shown at this many standard deviations. */
export const SIGMAS = 2;

function mayBeRepeated(result: Hypothesis["result"]): boolean {
  return result === "missed" || result === "unknown";
}

/** It waits for a verdict, or may be reported once more. */
export function isOpen({ verdict, result }: Hypothesis): boolean {
  return (verdict === "arbiter" && result === null) || (verdict !== "reject" && mayBeRepeated(result));
}

function uncertaintyM({ covariance }: Hypothesis): number {
  return SIGMAS * Math.sqrt(Math.max(...covariance.map((row, i) => row[i])));
}

export class ArtifactCard implements View<[Hypothesis, State]> {
  readonly element: HTMLElement;
  private readonly picture: Picture;
  private readonly kind = el(
    "select",
    { ariaLabel: "Class", title: "Correct the class" },
    ...CLASSES.map((value) => el("option", { value }, words(value))),
  );
  private readonly standing = el("span");
  private readonly facts = el("div", "facts dim");
  private readonly verdicts: Record<"report" | "reject" | "leave_to_arbiter", HTMLButtonElement>;
  private readonly arbiter = el(
    "span",
    { className: "dim grow", title: "It reports this when it sees fit, unless you do" },
    "Left to the arbiter",
  );
  private readonly actions: HTMLFieldSetElement;
  private shownClass = "";

  constructor(
    { id }: Hypothesis,
    private readonly session: Session,
    showOnMap: (id: number) => void,
  ) {
    const verdict = (command: "report" | "reject" | "leave_to_arbiter", text: string, look = ""): HTMLButtonElement =>
      button(text, () => void session.send({ command, hypothesis: id }), look);
    this.verdicts = {
      leave_to_arbiter: verdict("leave_to_arbiter", "Leave to the arbiter"),
      reject: verdict("reject", "Reject"),
      report: verdict("report", "Report", "report"),
    };
    this.actions = el("fieldset", "row verdicts", this.arbiter, ...Object.values(this.verdicts));
    this.kind.onchange = async () => {
      const taken = await session.send({ command: "correct_class", hypothesis: id, class: this.kind.value });
      if (!taken) this.kind.value = this.shownClass;
    };
    this.picture = new Picture(session.link);
    const tag = button(`A${id}`, () => showOnMap(id), "tag", "Show it on the map");
    const onclick = (): void => session.change({ selectedHypothesis: id });
    this.element = el(
      "li",
      { className: "card find", ariaLabel: `Artifact A${id}`, onclick },
      this.picture.element,
      el("div", "row head", tag, this.kind, this.standing),
      this.facts,
      this.actions,
    );
  }

  show([hypothesis, state]: [Hypothesis, State]): void {
    const { verdict, result, confidence, detections } = hypothesis;
    const open = isOpen(hypothesis);
    const rejected = verdict === "reject" && result !== "scored";
    this.element.classList.toggle("selected", this.session.selectedHypothesis === hypothesis.id);
    this.element.classList.toggle("settled", !open);
    void this.picture.show(hypothesis.picture);

    // Setting the value would disturb a menu that is open.
    if (this.shownClass !== hypothesis.class) this.kind.value = this.shownClass = hypothesis.class;
    this.kind.disabled = !this.session.canCommand() || !(open || rejected);
    const standing = standingOf(hypothesis);
    fill(this.standing, standing ? badge(standing) : "");
    fill(
      this.facts,
      el(
        "p",
        {},
        el("b", "figure", `${Math.round(100 * confidence)}%`),
        ` confidence · ${detections} sightings`,
        hypothesis.class_corrected ? " · class corrected" : "",
      ),
      el(
        "p",
        "clipped",
        "Seen by ",
        el("b", {}, hypothesis.seen_by.join(", ")),
        ` at ${clockText(hypothesis.last_seen_s)}`,
      ),
      el("p", "figure clipped", `${positionText(hypothesis.position)} ± ${uncertaintyM(hypothesis).toFixed(1)} m`),
    );

    this.actions.hidden = !open && !rejected;
    this.actions.disabled = !this.session.canCommand();
    this.arbiter.hidden = this.verdicts.reject.hidden = this.verdicts.report.hidden = !open;
    this.verdicts.leave_to_arbiter.hidden = !rejected;
    this.verdicts.report.disabled = state.reports_left === 0;
    fill(this.verdicts.report, mayBeRepeated(result) ? "Report again" : "Report");
  }
}
