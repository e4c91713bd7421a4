/** events.c. `post` gives the script a turn for that event, later. */
export class FakeEvents {
  #raised = new Set();
  #awaited = new Set();
  #post;

  constructor(post) {
    this.#post = post;
  }

  raise(event) {
    if (this.#awaited.delete(event)) this.#post(event);
    else this.#raised.add(event);
  }

  clear(event) {
    this.#raised.delete(event);
  }

  await(event) {
    if (this.#raised.delete(event)) this.#post(event);
    else this.#awaited.add(event);
  }
}
