/** A least-squares cubic through points given one at a time. */
export class CubicFit {
  /** Sums of x^0 to x^6, and of y·x^0 to y·x^3. */
  readonly #powers = new Float64Array(7);
  readonly #moments = new Float64Array(4);
  readonly #coefficients = new Float64Array(4);
  #sumOfSquares = 0;

  get count(): number {
    return this.#powers[0];
  }

  add(x: number, y: number): void {
    for (let order = 0, power = 1; order < 7; order++, power *= x) {
      this.#powers[order] += power;
      if (order < 4) this.#moments[order] += power * y;
    }
    this.#sumOfSquares += y * y;
  }

  /** Solves the normal equations, and returns the mean square of what the cubic leaves over. */
  solve(): number {
    const rows = [0, 1, 2, 3].map((row) => [...this.#powers.subarray(row, row + 4), this.#moments[row]]);
    for (let pivot = 0; pivot < 4; pivot++) {
      for (let row = 0; row < 4; row++) {
        const factor = row === pivot ? 0 : rows[row][pivot] / rows[pivot][pivot];
        for (let column = pivot; column < 5; column++) rows[row][column] -= factor * rows[pivot][column];
      }
    }
    let explained = 0;
    for (let order = 0; order < 4; order++) {
      this.#coefficients[order] = rows[order][4] / rows[order][order];
      explained += this.#coefficients[order] * this.#moments[order];
    }
    return (this.#sumOfSquares - explained) / this.count;
  }

  at(x: number): number {
    const terms = this.#coefficients;
    return terms[0] + x * (terms[1] + x * (terms[2] + x * terms[3]));
  }
}
