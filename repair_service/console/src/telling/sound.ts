/** The alarm's tone. It is made here, so that there is no file to fail to load. */

import { signal } from "@preact/signals";

const NOTES_HZ = [880, 660, 880, 660];
const NOTE_S = 0.22;
const VOLUME = 0.25;

/** A browser keeps a page silent until somebody has clicked it or typed in it. */
export const soundBlocked = signal(false);

let output: AudioContext | undefined;

/** Returns the way to close it. */
export function openSound(): () => void {
  const [context, listening] = [new AudioContext(), new AbortController()];
  const { signal: open } = listening;
  const look = () => {
    soundBlocked.value = context.state !== "running";
  };
  context.addEventListener("statechange", look, { signal: open });
  for (const gesture of ["click", "keydown"])
    addEventListener(gesture, () => context.resume(), { signal: open, capture: true });
  output = context;
  look();
  return () => {
    listening.abort();
    output = undefined;
    context.close();
  };
}

export function playTone() {
  if (output?.state !== "running") return;
  const [tone, volume, start] = [
    output.createOscillator(),
    output.createGain(),
    output.currentTime,
  ];
  for (const [place, pitch] of NOTES_HZ.entries()) {
    const from = start + place * NOTE_S;
    tone.frequency.setValueAtTime(pitch, from);
    volume.gain.setValueAtTime(VOLUME, from);
    volume.gain.exponentialRampToValueAtTime(VOLUME / 100, from + NOTE_S);
  }
  tone.connect(volume).connect(output.destination);
  tone.start(start);
  tone.stop(start + NOTES_HZ.length * NOTE_S);
}
