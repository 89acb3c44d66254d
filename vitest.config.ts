import { defineConfig } from "vitest/config";
import { BaseSequencer, type TestSpecification } from "vitest/node";

/** Vitest starts the largest files first. These take long whatever their size, and last they would leave a core idle. */
const SLOW = /test\/(deploy\/|simulation\/|package\.|cli\/(processes|simulate)\.|mediator\/whole-model\.)/;

class SlowFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const rank = ({ moduleId }: TestSpecification) => (SLOW.test(moduleId) ? 0 : 1);
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b));
  }
}

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: "test/support/global-setup.ts",
    sequence: { sequencer: SlowFirst },
    testTimeout: 60_000,
    maxWorkers: 2,
    isolate: false,
  },
});
