import SwaggerUI from "swagger-ui-dist/swagger-ui-bundle.js";
import "swagger-ui-dist/swagger-ui.css";

// Its validator badge would send our address to a site on the internet.
SwaggerUI({ url: "openapi.json", dom_id: "#reference", validatorUrl: null });
