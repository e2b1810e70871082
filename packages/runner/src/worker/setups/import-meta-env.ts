import type { ContextSetup } from "./setup.ts";

/** Gives `import.meta.env` Vite's development values. As in Vitest, `SSR` is whether there is no DOM. */
export const importMetaEnvSetup: ContextSetup = {
  apply(job) {
    const { setups } = job.options;
    if (!setups?.importMetaEnv) return {};
    const values = { BASE_URL: "/", MODE: "development", DEV: true, PROD: false, SSR: !setups.dom };
    job.loader.extraMeta.env = Object.assign(job.realm.createObject(), values);
    return {};
  },
};
