/** What can go wrong with one AWS call. Each fault gets the call, whose `send` reaches the emulator. */

/** Returned in place of an answer: the function dies here. */
export const CRASH = Symbol("crash");

const failure = (name) => Object.assign(new Error(`${name} (injected)`), { name });

export const FAULTS = {
  crashBefore: { apply: async () => CRASH },
  crashAfter: {
    apply: ({ send }) =>
      send().then(
        () => CRASH,
        () => CRASH,
      ),
  },
  throttled: { apply: () => Promise.reject(failure("ThrottlingException")) },
  answerLost: { apply: ({ send }) => send().finally(() => Promise.reject(failure("TimeoutError"))) },
  // The SDK repeats a call whose answer was lost, so the handler sees only the second answer.
  sentTwice: { apply: ({ send }) => send().then(() => send()) },
  messagesRefused: {
    on: "SendMessageBatch",
    async apply({ send, input }, random) {
      const Failed = input.Entries.filter((_, at) => at === 0 || random() < 0.5).map(({ Id }) => ({
        Id,
        Code: "InternalError",
      }));
      const Entries = input.Entries.filter(({ Id }) => !Failed.some((entry) => entry.Id === Id));
      return { ...(Entries.length > 0 && (await send({ Entries }))), Failed };
    },
  },
  messagesLost: { on: "SendMessageBatch", apply: async () => ({}), spares: "rejectedEvents" },
  eventRefused: {
    on: "PutEvents",
    apply: async () => ({ FailedEntryCount: 1, Entries: [{ ErrorCode: "InternalFailure" }] }),
  },
  // The clock runs on while the call is under way, now and then past the point at which the sweeper steps in.
  slow: {
    apply({ send, wait }, random) {
      wait(random() < 0.9 ? 150 + 150 * random() : 25 * 60_000);
      return send();
    },
  },
  bodyReset: {
    on: "GetObject",
    apply: async () => ({ Body: { transformToByteArray: () => Promise.reject(failure("ECONNRESET")) } }),
  },
  bodyCut: {
    on: "GetObject",
    async apply({ send }) {
      const bytes = await (await send()).Body.transformToByteArray();
      return { Body: { transformToByteArray: async () => bytes.subarray(0, bytes.length >> 1) } };
    },
  },
  shortPage: { on: "Query", apply: ({ send }) => send({ Limit: 1 }) },
};

export const faultsFor = ({ command, input }) =>
  Object.keys(FAULTS).filter((name) => {
    const { on = command, spares } = FAULTS[name];
    return on === command && !(spares && input.QueueUrl.endsWith(spares));
  });
