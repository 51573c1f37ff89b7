// Asks botframework-connector which of some tokens it would take. verify_test.go gives it its input.
const { BotFrameworkAuthenticationFactory, PasswordServiceClientCredentialFactory, AuthenticationConfiguration } =
  require("botframework-connector");

const { origin, app, activity, cases } = JSON.parse(require("fs").readFileSync(0, "utf8"));
const metadata = origin + "/v1/.well-known/openidconfiguration";
const issuer = "https://api.botframework.com";
const judge = BotFrameworkAuthenticationFactory.create(
  "", true, origin, issuer, issuer, origin, metadata, metadata, "urn:botframework:azure",
  new PasswordServiceClientCredentialFactory(app, "unused"), new AuthenticationConfiguration());

(async () => {
  const taken = {};
  for (const c of cases) {
    taken[c.Name] = await judge.authenticateRequest(activity, c.Authorization).then(() => true, () => false);
  }
  console.log(JSON.stringify(taken));
})();
