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
    const powers = this.#powers;
    const moments = this.#moments;
    const square = x * x;
    const cube = square * x;
    // As a loop this would take three times as long.
    powers[0] += 1;
    powers[1] += x;
    powers[2] += square;
    powers[3] += cube;
    powers[4] += cube * x;
    powers[5] += cube * square;
    powers[6] += cube * cube;
    moments[0] += y;
    moments[1] += y * x;
    moments[2] += y * square;
    moments[3] += y * cube;
    this.#sumOfSquares += y * y;
  }

  /** Solves the normal equations, and returns the mean square of what the cubic leaves over. */
  solve(): number {
    // The matrix is symmetric, so only its upper triangle is worked on.
    const cells = new Float64Array(16);
    const terms = this.#coefficients;
    terms.set(this.#moments);
    for (let cell = 0; cell < 16; cell++) cells[cell] = this.#powers[(cell >> 2) + (cell & 3)];
    for (let pivot = 0; pivot < 3; pivot++) {
      for (let row = pivot + 1; row < 4; row++) {
        const factor = cells[4 * pivot + row] / cells[5 * pivot];
        for (let column = row; column < 4; column++)
          cells[4 * row + column] -= factor * cells[4 * pivot + column];
        terms[row] -= factor * terms[pivot];
      }
    }
    let explained = 0;
    for (let row = 4; row--;) {
      for (let column = row + 1; column < 4; column++) terms[row] -= cells[4 * row + column] * terms[column];
      terms[row] /= cells[5 * row];
      explained += terms[row] * this.#moments[row];
    }
    return (this.#sumOfSquares - explained) / this.count;
  }

  at(x: number): number {
    const terms = this.#coefficients;
    return terms[0] + x * (terms[1] + x * (terms[2] + x * terms[3]));
  }
}
