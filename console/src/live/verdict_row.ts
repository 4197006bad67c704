import { button, el, fill } from "../dom";
import type { Hypothesis, State } from "./api";
import type { Session } from "./session";

type Verdict = "confirm" | "report" | "reject" | "leave_to_arbiter";

function mayBeRepeated(result: Hypothesis["result"]): boolean {
  return result === "missed" || result === "unknown";
}

/** It waits for a verdict or, before a referee, may be reported once more. */
export function isOpen({ verdict, result, confirmed }: Hypothesis, { referee }: State): boolean {
  if (!referee) return verdict !== "reject" && !confirmed;
  return (verdict === "arbiter" && result === null) || (verdict !== "reject" && mayBeRepeated(result));
}

export function isRejected({ verdict, result }: Hypothesis): boolean {
  return verdict === "reject" && result !== "scored";
}

/** The buttons on an artifact's card. */
export class VerdictRow {
  readonly element = el("fieldset", "row verdicts");
  private readonly buttons: Record<Verdict, HTMLButtonElement>;
  private readonly arbiter = el(
    "span",
    { className: "dim grow", title: "It reports this when it sees fit, unless you do" },
    "Left to the arbiter",
  );

  constructor(
    id: number,
    private readonly session: Session,
  ) {
    const verdict = (command: Verdict, text: string, look = ""): HTMLButtonElement =>
      button(text, () => void session.send({ command, hypothesis: id }), look);
    this.buttons = {
      leave_to_arbiter: verdict("leave_to_arbiter", ""),
      reject: verdict("reject", "Reject"),
      report: verdict("report", "", "report"),
      confirm: verdict("confirm", "Confirm", "report"),
    };
  }

  show(hypothesis: Hypothesis, state: State): void {
    const { leave_to_arbiter: undo, reject, report, confirm } = this.buttons;
    const open = isOpen(hypothesis, state);
    fill(undo, state.referee ? "Leave to the arbiter" : "Undo");
    fill(report, mayBeRepeated(hypothesis.result) ? "Report again" : "Report");
    report.disabled = state.reports_left === 0;

    const choices = state.referee ? [this.arbiter, reject, report] : [reject, confirm];
    const offered = open ? choices : isRejected(hypothesis) || !state.referee ? [undo] : [];
    if (offered[0] !== this.element.firstChild) this.element.replaceChildren(...offered);
    this.element.hidden = offered.length === 0;
    this.element.disabled = !this.session.canCommand();
  }
}
