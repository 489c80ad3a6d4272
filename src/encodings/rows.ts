import type { ClauseSink } from './clause-sink.js';
import { chooseEncoding } from './linear.js';
import { OrderEncoder, suitsOrder } from './order.js';
import type { Row } from './tseitin.js';

/** Turns rows into clauses, each in the encoding that suits it. */
export class RowEncoder {
  private readonly order: OrderEncoder;

  constructor(private readonly sink: ClauseSink) {
    this.order = new OrderEncoder(sink);
  }

  encode(row: Row): void {
    const { comparison, unless } = row;
    if (comparison && suitsOrder(comparison)) this.order.encode(comparison, unless);
    else chooseEncoding(row).emit(this.sink, unless);
  }
}
