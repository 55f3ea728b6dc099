// The speaker's report, in a dialog that one switch can scroll.
import { closesDialog, showDialog } from "./dialogs.js";
import { element, find } from "./dom.js";
import { onPress } from "./presses.js";
import { request } from "./server.js";

const report = find("report-page", HTMLIFrameElement);

/** @param {number} direction */
const scrollReport = (direction) =>
  report.contentWindow?.scrollBy(0, 0.8 * direction * report.clientHeight);

export async function showReport() {
  report.srcdoc = await (await request("report")).body.text();
  await showDialog("report", () => element("report-close"));
  report.srcdoc = "";
}

onPress("report-down", () => scrollReport(1));
onPress("report-up", () => scrollReport(-1));
closesDialog("report-close");
