export { checkMethod as checkAsUpgraded } from "../check-method.js";
