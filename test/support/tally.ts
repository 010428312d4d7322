/** Closes a run with one line of counts. */
export default class Tally {
  onBegin(_config, suite) {
    this.suite = suite;
  }

  onExit() {
    const count = (outcome) => this.suite.allTests().filter((test) => test.outcome() === outcome).length;
    const passed = count("expected") + count("flaky");
    const again = count("flaky") > 0 ? ` (${count("flaky")} on a second try)` : "";
    console.log(`${passed} passed${again}, ${count("unexpected")} failed, ${count("skipped")} skipped`);
  }
}
