import { render } from "preact";
import { CrewPage } from "./CrewPage";
import { sync } from "./sync";
import worker from "./worker.js?url";
import "./crew.css";

render(<CrewPage />, document.body);
sync();
addEventListener("online", sync);
document.addEventListener("visibilitychange", sync);
addEventListener("hashchange", () => location.reload());

// Browsers allow a worker only over HTTPS. Without one, a reload needs a signal.
navigator.serviceWorker?.register(worker, { scope: "crew" }).catch(console.warn);
