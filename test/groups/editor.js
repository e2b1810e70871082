import { declareGroup } from "../support/grouped-ava.js";

await declareGroup("editor");
