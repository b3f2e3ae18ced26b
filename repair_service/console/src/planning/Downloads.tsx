import { Download } from "lucide-preact";
import { date } from "../state/address";
import { Problems } from "../ui/Problems";
import { useAction } from "../ui/useAction";
import { downloadPlan, FORMATS } from "./files";

export function Downloads() {
  const { run, problems } = useAction();
  return (
    <>
      <div class="row wrap">
        {(Object.keys(FORMATS) as (keyof typeof FORMATS)[]).map((format) => (
          <button
            key={format}
            type="button"
            class="small"
            onClick={() => run(() => downloadPlan(date.value, format))}
          >
            <Download /> {FORMATS[format]}
          </button>
        ))}
      </div>
      <Problems of={problems} />
    </>
  );
}
