/** The cause of an error that a server's answer led to. */
export class Refusal {
  readonly status: number

  constructor(status: number) {
    this.status = status
  }
}
