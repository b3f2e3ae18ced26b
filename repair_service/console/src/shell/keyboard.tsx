/** Single keys, for one free hand. */

import { Palette } from "../forms/Palette";
import { canCall, canReport, report } from "../forms/report";
import { SEARCH_ID } from "../requests/RequestsPanel";
import { page } from "../state/address";
import { stepBack, task } from "../state/focus";
import { markTold, mayTell, nextCall } from "../telling/calls";
import { decide, mayDecide, nextProposal } from "../weather/proposals";
import { mayOpenReports, openReports } from "../weather/ReportsPanel";

export const SHORTCUTS: Record<string, { name: string; allowed(): boolean; act(): void }> = {
  e: { name: "Emergent call", allowed: canCall, act: () => report("option_chosen") },
  n: { name: "New request", allowed: canReport, act: () => report("request_added") },
  w: { name: "Close for weather", allowed: canReport, act: () => report("weather_delay") },
  m: { name: "Weather reports", allowed: mayOpenReports, act: openReports },
  a: {
    name: "Accept the proposal",
    allowed: () => canReport() && mayDecide() && !!nextProposal.value,
    act: () => nextProposal.value && decide("accept", [nextProposal.value]),
  },
  t: {
    name: "Mark as told",
    allowed: () => page.value === "live" && mayTell(),
    act: () => nextCall.value && markTold(nextCall.value),
  },
  r: {
    name: "Report anything",
    allowed: canReport,
    act() {
      task.value = <Palette />;
    },
  },
};

export function followKeyboard() {
  addEventListener("keydown", (press) => {
    if (press.ctrlKey || press.metaKey || press.altKey || press.isComposing) return;
    const target = press.target as HTMLElement;
    const shortcut = SHORTCUTS[press.key.toLowerCase()];
    if (press.key === "Escape") {
      if (target.id === SEARCH_ID) target.blur();
      else if (!document.querySelector(":popover-open")) stepBack();
    } else if (target.matches("input, textarea, select")) {
      return;
    } else if (press.key === "/" && page.value === "live") {
      press.preventDefault();
      document.getElementById(SEARCH_ID)?.focus();
    } else if (shortcut?.allowed() && !task.value && !press.repeat) {
      // With a form open, a stray key must not replace what has been typed.
      press.preventDefault();
      shortcut.act();
    }
  });
}
