import { afterAll, describe, expect, it } from "vitest";
import { ShipfoldClient } from "../../cli/client/index.ts";
import { sampleRequest } from "../support/samples.ts";
import { cloud } from "./deployment.ts";

const sessionOf = (role, session, more) => ({
  iam: { userArn: `arn:aws:sts::000000000000:assumed-role/${role}/${session}`, ...more },
});
const inPool = (identityId) => sessionOf("Pool", "CognitoIdentityCredentials", { cognitoIdentity: { identityId } });
const as = (authorizer) => new ShipfoldClient({ endpoint: cloud.url, token: btoa(JSON.stringify(authorizer)) });

describe("with ownJobsOnly", () => {
  afterAll(() => {
    cloud.authorise = () => ({});
  });
  async function jobBy(authorizer) {
    cloud.authorise = ({ authorization }) => JSON.parse(atob(authorization.slice(7)));
    const { id } = await as(authorizer).submit(sampleRequest("cycle"));
    await cloud.drain();
    return id;
  }
  const listedBy = async (authorizer) => (await as(authorizer).list()).jobs.map(({ id }) => id);

  it.each([
    ["users of an identity pool", inPool("eu-west-2:1"), inPool("eu-west-2:2")],
    ["users of one permission set", ...["one", "two"].map((name) => sessionOf("AWSReservedSSO_Analyst_0123", name))],
    ["subjects of a JWT", ...["one", "two"].map((sub) => ({ jwt: { claims: { sub } } }))],
    ["sessions of a personal role", sessionOf("Staff", "one"), sessionOf("Staff", "two")],
  ])("%s are kept apart", async (_, own, other) => {
    const [id, upload] = [await jobBy(own), await as(own).upload(Buffer.from("x"))];
    expect([await listedBy(own), await listedBy(other)]).toEqual([[id], []]);
    for (const action of ["get", "cancel", "delete"])
      await expect(as(other)[action](id)).rejects.toMatchObject({ problem: { code: "no-job" } });
    await expect(as(other).deleteUpload(upload)).rejects.toMatchObject({ problem: { code: "no-upload" } });
    await expect(as(other).submit({ kind: "manifest", plan: { upload }, stock: [] })).rejects.toThrow("no such file");
  });

  it("a service that assumes its role afresh stays one caller", async () => {
    const id = await jobBy(sessionOf("Service", "first"));
    expect(await listedBy(sessionOf("Service", "second"))).toEqual([id]);
  });

  it("a job that was stored as the role's stays within reach, and is listed with the person's own", async () => {
    const [earlier, own] = [
      await jobBy(sessionOf("Pool", "CognitoIdentityCredentials")),
      await jobBy(inPool("eu-west-2:3")),
    ];
    expect(await listedBy(inPool("eu-west-2:3"))).toEqual([own, earlier]);
    expect((await as(inPool("eu-west-2:3")).get(earlier)).status).toBe("succeeded");
  });

  it("a locker is its maker's", async () => {
    const [own, other] = [as(inPool("eu-west-2:4")), as(inPool("eu-west-2:5"))];
    await own.putLocker("mine", sampleRequest("plan"));
    expect([await own.listLockers(), await other.listLockers()]).toEqual([
      { lockers: [{ id: "mine", planVersion: 0 }] },
      { lockers: [] },
    ]);
    for (const action of ["getLocker", "deleteLocker"])
      await expect(other[action]("mine")).rejects.toMatchObject({ problem: { code: "no-locker" } });
    await expect(other.putLocker("mine", sampleRequest("plan"))).rejects.toMatchObject({
      problem: { code: "forbidden" },
    });
    await own.deleteLocker("mine");
  });
});
