// The reasons that several forms give for leaving a result unchecked.
import { unchecked } from "./form.ts";

export const IN_NO_FORM = unchecked("it is in no form that can be compared");
export const HOLDS_FOR_SOME = unchecked("it is reached several times, and holds only for some");
export const PRINTED_NOTHING = unchecked("its statement printed nothing before it ended");
export const MAY_BE_OF_USE = unchecked("it may state what its value gives when used");
