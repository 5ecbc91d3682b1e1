/** Internal. The records of result.json, which every release must open. Read {@code Saved} first. */
package org.latentpanel.results.saved;
