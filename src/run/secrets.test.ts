import { expect, test } from "vitest";
import { withoutSecrets } from "./secrets.js";

test.each([
  ["DB_PASSWORD=hunter2 ./engine --fast", "DB_PASSWORD=*** ./engine --fast"],
  ["./engine --api-key 'a b' --port 9", "./engine --api-key *** --port 9"],
  ['./engine --authToken="a b"; true', "./engine --authToken=***; true"],
  ["java -Dfix.password=x -jar e.jar", "java -Dfix.password=*** -jar e.jar"],
  ["docker run -e LICENSE_KEY=abc img", "docker run -e LICENSE_KEY=*** img"],
  ["./engine --db pg://me:p@ss@db.test/x?token=abc", "./engine --db pg://me:***@db.test/x?token=***"],
  [`./engine '{"secret":"abc","n":"1"}'`, `./engine '{"secret":"***","n":"1"}'`],
  ["relay -H 'Authorization: Bearer abc' x", "relay -H 'Authorization: ***' x"],
  ["./engine -p s3cr3t-value", "./engine -p ***"],
])("%s is masked", (command, masked) => {
  expect(withoutSecrets(command, { MY_TOKEN: "s3cr3t-value" })).toBe(masked);
});

test.each([
  "PYTHONPATH=/opt/lib python3 engine.py --bypass on --key-file k.pem",
  './engine --password "$PASSWORD" --no-auth --fast',
  "docker run -i engine:2.1@sha256:abcd",
  "ssh me@host.test engine",
  "gateway.test:9878",
])("%s holds no secret", (command) => expect(withoutSecrets(command, { PWD: "/work", PIN: "1" })).toBe(command));
