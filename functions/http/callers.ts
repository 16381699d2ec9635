/** Who is calling, so that two callers' idempotency keys cannot collide, and with `ownJobsOnly` nor can their jobs. */
import { randomUUID } from "node:crypto";
import { digest, idFor } from "../jobs/store.ts";
import type { Services } from "../services.ts";
import type { HttpEvent } from "./requests.ts";

interface Authorizer {
  iam?: { userArn?: string; cognitoIdentity?: { identityId?: string } | null };
  jwt?: { claims?: { sub?: unknown } };
}

/**
 * The caller, and then what the caller shares with others. Whoever assumes a role chooses the session's name, so all its
 * sessions are one caller, unless AWS or an identity provider sets that name.
 */
function identitiesOf({ settings }: Services, event: HttpEvent): string[] {
  const { iam, jwt } = (event.requestContext as { authorizer?: Authorizer }).authorizer ?? {};
  if (!iam?.userArn) return [String(jwt?.claims?.sub ?? "")];
  const [, shared = iam.userArn, role = ""] = /^(.*:assumed-role\/([^/]+))\//.exec(iam.userArn) ?? [];
  if (iam.cognitoIdentity?.identityId) return [`cognito ${iam.cognitoIdentity.identityId}`, shared];
  return role.startsWith("AWSReservedSSO_") || settings.personalRoles?.includes(role)
    ? [iam.userArn, shared]
    : [shared];
}

export const callerOf = (services: Services, event: HttpEvent) => identitiesOf(services, event)[0]!;

/** Short enough to be keys, and no names to whoever reads the table. Earlier releases stored a person's jobs as the role's. */
export const ownersOf = (services: Services, event: HttpEvent) =>
  identitiesOf(services, event).map((identity) => digest(identity).slice(0, 32));

export const ownerOf = (services: Services, event: HttpEvent) => ownersOf(services, event)[0]!;

export const isCallers = (services: Services, event: HttpEvent, owner: string | undefined) =>
  !services.settings.ownJobsOnly || ownersOf(services, event).some((one) => one === owner);

/** An upload's id ends in a digest of its start and its owner, so that nothing need be stored to know whose it is. */
export function uploadIdFor(owner: string, start: string = randomUUID()): string {
  return start.slice(0, 19) + idFor(start.slice(0, 19), owner).slice(19);
}

export const isCallersUpload = (services: Services, event: HttpEvent, upload: string) =>
  !services.settings.ownJobsOnly || ownersOf(services, event).some((owner) => upload === uploadIdFor(owner, upload));
