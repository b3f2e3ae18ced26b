import { defineConfig } from "vite";

export default defineConfig({
  // Relative addresses let a proxy serve the console under any path.
  base: "./",
  build: {
    // The content security policy allows no font or map data in a data: address.
    assetsInlineLimit: 0,
    chunkSizeWarningLimit: 2000,
    license: { fileName: "licences.txt" },
    rolldownOptions: {
      input: ["index.html", "crew.html", "docs.html"],
      checks: { bundlerTimings: false },
    },
  },
  // For `npm run dev`, beside `skymend demo`.
  server: { proxy: { "^/(api/|openapi.json)": { target: "http://127.0.0.1:8000", ws: true } } },
});
