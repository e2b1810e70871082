import { add, amount, type Money } from "@shop/money";

/**
 * @example
 * import { amount } from "@shop/money";
 *
 * total("EUR", [amount(100, "EUR"), amount(250, "EUR")]).cents; // => 350
 */
export function total<Currency extends string>(currency: Currency, lines: Money<NoInfer<Currency>>[]): Money<Currency> {
  return lines.reduce((sum, line) => add(sum, line), amount(0, currency));
}
