// Stopping a worker's Python without a SharedArrayBuffer, which needs headers that a site may lack.
//
// A busy worker receives no message, but it can make a synchronous request. So the page gives it a
// blob's address, its permit, and revokes that to interrupt it. Nothing goes to the network.

const SIGINT = 2;
/** A job that is shorter than this never makes the request. */
const CHECK_MS = 30;
/** Python looks for a signal far more often than the clock need be read. */
const LOOKS_PER_READING = 32;

/** For the page. It is revoked by `URL.revokeObjectURL`. */
export const newPermit = () => URL.createObjectURL(new Blob(["1"]));

/** @param {string} permit */
function isValid(permit) {
  try {
    const request = new XMLHttpRequest();
    request.open("GET", permit, false);
    request.send();
    return request.status === 200;
  } catch {
    return false;
  }
}

/** For the worker, as the buffer in which Python looks for a signal. */
export class Interrupts {
  /** @param {string} permit @param {(permit: string) => void} onCheck is called now and then during a job */
  constructor(permit, onCheck) {
    this.permit = permit;
    this.onCheck = onCheck;
    /** A page's security policy may forbid the request. Jobs then run to their end. */
    this.isPossible = isValid(permit);
    this.isRevoked = false;
    this.nextCheck = Infinity;
    this.looks = 0;
  }

  /** @param {string} permit */
  renew(permit) {
    this.permit = permit;
    this.isRevoked = false;
  }

  /** @template T @param {() => T} job may be interrupted */
  during(job) {
    this.nextCheck = performance.now() + CHECK_MS;
    try {
      return job();
    } finally {
      this.nextCheck = Infinity;
    }
  }

  get 0() {
    this.looks = (this.looks + 1) % LOOKS_PER_READING;
    if (this.looks > 0 || performance.now() < this.nextCheck) return 0;
    this.onCheck(this.permit);
    this.isRevoked ||= this.isPossible && !isValid(this.permit);
    this.nextCheck = performance.now() + CHECK_MS;
    return this.isRevoked ? SIGINT : 0;
  }

  set 0(_) {}
}
