import { Phone as Handset } from "lucide-preact";

/** The number is free text. The first in it is dialled, without its extension. */
export function Phone({ name, phone }: { name?: string; phone?: string }) {
  const dialled = phone?.match(/\+?\d[\d\s().-]+\d/)?.[0].replace(/[^+\d]/g, "");
  return (
    <span>
      {name}{" "}
      {dialled ? (
        <a class="phone" href={`tel:${dialled}`}>
          <Handset /> {phone}
        </a>
      ) : (
        phone
      )}
    </span>
  );
}
