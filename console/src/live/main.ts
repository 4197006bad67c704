import "../theme.css";
import "./layout.css";
import "./cards.css";

import { listenForShortcuts } from "../shortcuts";
import { Alarms } from "./alarms";
import type { BaseEvent } from "./api";
import { ArtifactPanel } from "./artifact_panel";
import { showKeys } from "./dialogs";
import { LiveMap } from "./live_map";
import { Notices } from "./notices";
import { OrderForm } from "./order_form";
import { PhotoDialog } from "./photo_dialog";
import { Session } from "./session";
import { TeamPanel } from "./team_panel";
import { TopBar } from "./top_bar";

const session = new Session(show);
const form = new OrderForm(session, show);
const map = new LiveMap(session, form, show);
const bar = new TopBar(session, map.truth);
const photos = new PhotoDialog(session);
const team = new TeamPanel(session, form, photos);
const artifacts = new ArtifactPanel(session, photos, centreOnHypothesis);
const notices = new Notices(session);
const alarms = new Alarms(session, showCauseOf);

function show(): void {
  document.body.dataset.contact = session.contact;
  bar.show();
  notices.show();
  alarms.show();
  photos.show();
  form.show();
  if (!session.state) return;
  team.show(session.state);
  artifacts.show(session.state);
  map.show(session.state);
}

function centreOnHypothesis(id: number): void {
  const position = session.state?.hypotheses.find((hypothesis) => hypothesis.id === id)?.position;
  if (position) map.viewer.camera.centreOn(position);
}

function centreOnUav(): void {
  const position = session.state?.uavs.find(({ name }) => name === session.selectedUav)?.status?.position;
  if (position) map.viewer.camera.centreOn(position);
}

function selectUav(id: number): void {
  const uav = session.state?.uavs.find((other) => other.id === id);
  if (uav) session.change({ selectedUav: uav.name });
}

function showCauseOf({ kind, subject }: BaseEvent): void {
  if (kind === "find") {
    session.change({ selectedHypothesis: subject });
    centreOnHypothesis(subject);
  } else {
    selectUav(subject);
    centreOnUav();
  }
}

map.viewer.element.append(notices.guide, notices.trouble);
document.body.className = "myotis";
document.body.prepend(
  bar.element,
  notices.banner,
  alarms.element,
  team.element,
  map.element,
  artifacts.element,
  photos.element,
);
listenForShortcuts(document.body, {
  ...map.viewer.shortcuts(),
  ...Object.fromEntries([1, 2, 3, 4, 5, 6, 7, 8, 9].map((id) => [id, () => selectUav(id)])),
  c: centreOnUav,
  p: () => bar.togglePause(),
  "?": showKeys,
  m: () => map.ruler.setOn(!map.ruler.on),
  escape: () => (form.isOpen() ? form.close() : map.ruler.setOn(false)),
});
show();
void session.run();
