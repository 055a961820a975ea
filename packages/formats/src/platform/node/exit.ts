/** Tidies up if the process exits with work under way. Signals are the host's to handle. */

const duties = new Set<() => void>()

/** The newest first, since it may need what an older one gives up. */
function tidyUp(): void {
  for (const duty of [...duties].reverse()) {
    try {
      duty()
    } catch {
      // Nobody is left to tell, and the other duties still matter.
    }
  }
}

/** Gives the function that cancels the duty. */
export function atExit(duty: () => void): () => void {
  if (duties.size === 0) process.on('exit', tidyUp)
  duties.add(duty)
  return () => {
    duties.delete(duty)
    if (duties.size === 0) process.off('exit', tidyUp)
  }
}
