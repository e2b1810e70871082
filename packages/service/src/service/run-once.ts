import type { Report } from "../model/report.ts";
import type { Options } from "../options/options.ts";
import type { Client } from "./client.ts";
import { ProjectService } from "./project-service.ts";

/** Tests all that the options select, with a service that keeps nothing. */
export async function runOnce(options: Options, client: Client): Promise<Report> {
  const service = new ProjectService(options, { ...client, isOneOff: true });
  try {
    return await service.run();
  } finally {
    await service.close();
  }
}
