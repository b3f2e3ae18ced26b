import { Bell, BellOff } from "lucide-preact";
import { Facts } from "../ui/Facts";
import { askToNotify, permission } from "./attention";
import { playTone, soundBlocked } from "./sound";
import "./telling.css";

const NOTIFICATIONS = {
  granted: "On",
  default: "Off",
  denied: "Blocked in the browser's settings for this site",
  unavailable: "Not available in this browser, or without HTTPS",
};

/** Whether this desk would hear an alarm, which is worth knowing before there is one. */
export function AlarmSettings() {
  const ready = !soundBlocked.value && ["granted", "unavailable"].includes(permission.value);
  const name = `Alarm sound and notifications${ready ? "" : ": not all are on"}`;
  return (
    <>
      <button
        type="button"
        class={ready ? "icon" : "icon unready"}
        aria-label={name}
        title={name}
        popoverTarget="alarm-settings"
      >
        {ready ? <Bell /> : <BellOff />}
      </button>
      <div id="alarm-settings" popover="auto">
        <div class="padded stack">
          <h2>Alarms at this desk</h2>
          <Facts
            of={{
              Sound: soundBlocked.value ? "Blocked until you click this page" : "On",
              Notifications: NOTIFICATIONS[permission.value],
            }}
          />
          <div class="row wrap">
            {permission.value === "default" && (
              <button type="button" class="primary" onClick={askToNotify}>
                Allow notifications
              </button>
            )}
            <button type="button" onClick={playTone}>
              Test the sound
            </button>
          </div>
        </div>
      </div>
    </>
  );
}
