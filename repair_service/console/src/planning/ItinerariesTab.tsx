import { Printer } from "lucide-preact";
import { useState } from "preact/hooks";
import { live } from "../state/live";
import { Scroll } from "../ui/Scroll";
import { Itinerary } from "./Itinerary";

export function ItinerariesTab() {
  const [only, setOnly] = useState("");
  const day = live.value;
  const routes = day?.plan.routes.filter(({ legs }) => legs.length) ?? [];
  if (!day || !routes.length) return <p class="empty">No crew flies yet. Solve the day first.</p>;
  const chosen = routes.find(({ aircraft }) => aircraft === only);
  return (
    <>
      <Scroll class="itineraries">
        {(chosen ? [chosen] : routes).map((route) => (
          <Itinerary key={route.aircraft} route={route} day={day} />
        ))}
      </Scroll>
      <footer>
        <button type="button" onClick={() => print()}>
          <Printer /> Print, a page for each crew
        </button>
        <select
          aria-label="Crew"
          value={chosen ? only : ""}
          onChange={(pick) => setOnly(pick.currentTarget.value)}
        >
          <option value="">Every crew</option>
          {routes.map(({ aircraft }) => (
            <option key={aircraft}>{aircraft}</option>
          ))}
        </select>
      </footer>
    </>
  );
}
