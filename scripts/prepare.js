// npm runs this after `npm install` in a clone, and before packing or installing from git.
import { installAndBuild } from "./setup.js";

installAndBuild({ isLockChecked: false });
