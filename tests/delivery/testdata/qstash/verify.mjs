// Prints, for each [signature, body, url] in the argument, whether QStash's own Receiver accepts it.
import { Receiver, SignatureError } from "@upstash/qstash";

const [currentSigningKey, nextSigningKey, cases] = process.argv.slice(2);
const receiver = new Receiver({ currentSigningKey, nextSigningKey });

const verdicts = [];
for (const [signature, body, url] of JSON.parse(cases)) {
  try {
    verdicts.push(await receiver.verify({ signature, body, url }));
  } catch (error) {
    if (!(error instanceof SignatureError)) throw error;
    verdicts.push(false);
  }
}
console.log(JSON.stringify(verdicts));
