// Stopping a worker's Python without a SharedArrayBuffer, which needs headers that a site may lack.
//
// A busy worker receives no message, but it can send one, and can make a synchronous request. So it
// sends the page a blob's address, its permit, and a moment later asks for that blob. The page
// revokes the address to interrupt it. Nothing goes to the network.

const SIGINT = 2;
/** Python looks for a signal far more often than the clock need be read. */
const LOOKS_PER_READING = 32;

const BLOB = new Blob(["1"]);
const newPermit = () => URL.createObjectURL(BLOB);

/**
 * Whether the page has left it alone. Each permit is asked for once, since in WebKit an address
 * that has been asked for outlives its revocation.
 * @param {string} permit
 */
function useUp(permit) {
  try {
    const request = new XMLHttpRequest();
    request.open("GET", permit, false);
    request.send();
    return request.status === 200;
  } catch {
    return false;
  } finally {
    URL.revokeObjectURL(permit);
  }
}

/** It stands for the buffer in which Python looks for a signal. */
export class Interrupts {
  /** @param {(permit: string) => void} sendPermit @param {number} checkMs how often, during a job */
  constructor(sendPermit, checkMs) {
    this.checkMs = checkMs;
    this.sendPermit = sendPermit;
    /** A page's security policy may forbid the request. Jobs then run to their end. */
    this.isPossible = useUp(newPermit());
    this.permit = "";
    this.nextCheck = Infinity;
    this.looks = 0;
  }

  /** @template T @param {() => T} job may be interrupted */
  during(job) {
    this.nextCheck = performance.now() + this.checkMs;
    try {
      return job();
    } finally {
      if (this.permit) URL.revokeObjectURL(this.permit);
      [this.permit, this.nextCheck] = ["", Infinity];
    }
  }

  get 0() {
    this.looks = (this.looks + 1) % LOOKS_PER_READING;
    if (this.looks > 0 || performance.now() < this.nextCheck) return 0;
    const isRevoked = this.permit !== "" && !useUp(this.permit);
    this.permit = newPermit();
    this.sendPermit(this.permit);
    this.nextCheck = performance.now() + this.checkMs;
    return isRevoked && this.isPossible ? SIGINT : 0;
  }

  set 0(_) {}
}
