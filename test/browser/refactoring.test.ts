import { inSharedLab } from "../support/interface.ts";
import { test } from "../support/lite.ts";
import { declareRefactoringTests } from "../support/refactoring.ts";

declareRefactoringTests(inSharedLab(test));
