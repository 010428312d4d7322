/** Closes a run with one line of counts. */
export default class Tally {
  onBegin(_config, suite) {
    this.suite = suite;
  }

  onExit() {
    const count = (outcome) => this.suite.allTests().filter((test) => test.outcome() === outcome).length;
    console.log(`${count("expected")} passed, ${count("unexpected")} failed, ${count("skipped")} skipped`);
  }
}
