/** The winds that the plan flies in, at the altitude that is on view. */

import { computed, signal } from "@preact/signals";
import { cruiseAltitudes, windsAt } from "../model/winds";
import { mainDay } from "../state/board";

/** The default of an aircraft's `cruise_ft`, for a day that has no aircraft. */
const USUAL_FT = 18_000;

export const altitudes = computed(() => (mainDay.value ? cruiseAltitudes(mainDay.value.day) : []));
export const chosenFt = signal(0);
export const altitudeFt = computed(
  () => altitudes.value.find((feet) => feet === chosenFt.value) ?? altitudes.value[0] ?? USUAL_FT,
);

/** The board is made anew each minute, and a field may have thousands of samples. */
const samples = computed(() => mainDay.value?.day.winds);

/** Empty on a day that has one wind for everywhere. */
export const windsAloft = computed(() => windsAt(samples.value ?? [], altitudeFt.value));
