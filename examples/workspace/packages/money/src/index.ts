export interface Money<Currency extends string> {
  readonly cents: number;
  readonly currency: Currency;
}

/**
 * An amount, in whole cents.
 *
 * @example
 * amount(150, "EUR"); // => { cents: 150, currency: "EUR" }
 * amount(1.5, "EUR"); // throws RangeError
 */
export function amount<Currency extends string>(cents: number, currency: Currency): Money<Currency> {
  if (!Number.isInteger(cents)) throw new RangeError("Cents must be whole");
  return { cents, currency };
}

/**
 * Adds two amounts of one currency.
 *
 * ```ts
 * add(amount(150, "EUR"), amount(50, "EUR")).cents; // => 200
 * ```
 *
 * Mixing currencies is a type error:
 *
 * ```ts compile_fail,TS2345
 * add(amount(150, "EUR"), amount(50, "USD"));
 * ```
 */
export function add<Currency extends string>(a: Money<Currency>, b: Money<NoInfer<Currency>>): Money<Currency> {
  return amount(a.cents + b.cents, a.currency);
}

export function format({ cents, currency }: Money<string>): string {
  return `${(cents / 100).toFixed(2)} ${currency}`;
}
