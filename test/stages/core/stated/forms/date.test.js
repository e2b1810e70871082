import test from "ava";
import { updated, verdicts } from "../_harness.js";

const LOCAL = "new Date(2014, 8, 11, 6, 30, 5, 250); //=> ";

test("a date is compared to the precision given, in local time unless it names a zone", (t) => {
  verdicts(t, {
    holds: [
      ...["2014-09-11", "2014-09-11 06:30", "Thu Sep 11 2014 06:30:05.2", "11 September 2014"].map(
        (date) => LOCAL + date,
      ),
      "new Date(0); // => 1970-01-01T02:00:00+02:00",
      "new Date(0); // => Wed Dec 31 1969 19:00:00 GMT-0500 (Eastern Standard Time)",
      "new Date(0); // => Thu, 01 Jan 1970 00:00:00 GMT",
      "new Date(NaN); // => Invalid Date",
    ],
    fails: [
      ...["2014-09-12", "Fri Sep 11 2014", "2014-09-11T06:30:05.251", "Invalid Date"].map((date) => LOCAL + date),
      "new Date(NaN); // => 2014-09-11",
      "undefined; // => 2014-09-11",
      "'2014-09-12'; // => 2014-09-11",
    ],
    unchecked: ["0; // => 1970-01-01", `${LOCAL}2014-09-11 or later`],
  });
});

test("an update keeps the date's notation", (t) => {
  t.is(updated(`${LOCAL}Monday, June 5, 2003 1:00`), `${LOCAL}Thursday, September 11, 2014 6:30`);
});
