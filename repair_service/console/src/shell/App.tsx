import { Check } from "lucide-preact";
import { PlanningPage } from "../planning/PlanningPage";
import { ReportPage } from "../report/ReportPage";
import { SetupPage } from "../setup/SetupPage";
import { date, page } from "../state/address";
import { live } from "../state/live";
import { token, user } from "../state/session";
import { toast } from "../state/toast";
import { Banners } from "./Banners";
import { LivePage } from "./LivePage";
import { NoPlan } from "./NoPlan";
import { Side } from "./Side";
import { SignIn } from "./SignIn";
import { TopBar } from "./TopBar";
import "./shell.css";

export function App() {
  if (!token.value) return <SignIn />;
  return (
    <div class="app">
      <TopBar />
      <Banners />
      <main>{user.value && <Page />}</main>
      <div class="toast" role="status">
        {toast.value && (
          <p>
            <Check /> {toast}
          </p>
        )}
      </div>
    </div>
  );
}

function Page() {
  if (page.value === "live") return <LivePage />;
  if (page.value === "setup") return <SetupPage />;
  if (!date.value) return null;
  if (page.value === "plan") return <PlanningPage key={date.value} />;
  return (
    <>
      {live.value ? <ReportPage day={live.value} /> : <NoPlan />}
      <Side />
    </>
  );
}
