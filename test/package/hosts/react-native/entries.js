// Every entry point that does not need Node. Each runs before the next is loaded, which might do its work for it.
import './consumer';
import './exclude';
import './other-entries';
import './recipe';
