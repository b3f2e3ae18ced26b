/** How an alarm reaches someone who is not looking: the tab's title, a tone and a notification. */

import { computed, effect, signal } from "@preact/signals";
import { type Ringing, ringing } from "./alarms";
import { openSound, playTone, soundBlocked } from "./sound";

const REPEAT_MS = 10_000;

/** Browsers have notifications only for a page that is served over TLS or from this computer. */
export const permission = signal<NotificationPermission | "unavailable">(
  isSecureContext && "Notification" in window ? Notification.permission : "unavailable",
);

export async function askToNotify() {
  permission.value = await Notification.requestPermission();
}

/** Returns the way to stop. */
export function drawAttention(): () => void {
  const stops = [openSound(), followTitle(), followSound(), followNotifications()];
  return () => {
    for (const stop of stops) stop();
  };
}

function followTitle() {
  const calm = document.title;
  return effect(() => {
    const [first] = ringing.value;
    if (!first) return;
    document.title = `(${ringing.value.length}) ALARM: ${first.headline} · ${calm}`;
    return () => {
      document.title = calm;
    };
  });
}

function followSound() {
  const tags = computed(() => ringing.value.map(({ tag }) => tag).join("\n"));
  let heard: string[] = [];
  return effect(() => {
    const audible = tags.value && !soundBlocked.value ? tags.value.split("\n") : [];
    if (audible.some((tag) => !heard.includes(tag))) playTone();
    heard = audible;
    if (!audible.length) return;
    const timer = setInterval(playTone, REPEAT_MS);
    return () => clearInterval(timer);
  });
}

function followNotifications() {
  const shown = new Map<string, Notification | null>();
  function show(alarms: Ringing[]) {
    for (const [tag, notification] of shown) {
      if (alarms.some((alarm) => alarm.tag === tag)) continue;
      notification?.close();
      shown.delete(tag);
    }
    for (const alarm of alarms) if (!shown.has(alarm.tag)) shown.set(alarm.tag, notify(alarm));
  }
  const stop = effect(() => show(permission.value === "granted" ? ringing.value : []));
  return () => {
    stop();
    show([]);
  };
}

/** The tag makes one notification of those that several tabs raise. */
function notify({ tag, headline, message }: Ringing): Notification | null {
  try {
    const notification = new Notification(headline, {
      tag,
      body: message,
      requireInteraction: true,
    });
    notification.onclick = () => focus();
    return notification;
  } catch {
    // Chrome on Android grants the permission, and then refuses a page with no service worker.
    permission.value = "unavailable";
    return null;
  }
}
