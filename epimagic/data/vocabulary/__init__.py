"""What labels mean. Labels change a reading only through this package."""

from .censoring import CENSORING as CENSORING
from .censoring import CODE_OF_CENSORED as CODE_OF_CENSORED
from .censoring import LIVING as LIVING
from .censoring import STATUS as STATUS
from .censoring import YES_IS_CENSORED as YES_IS_CENSORED
from .censoring import YES_IS_STILL_WELL as YES_IS_STILL_WELL
from .censoring import may_say_still_well as may_say_still_well
from .censoring import names_flag as names_flag
from .censoring import says_censored as says_censored
from .censoring import says_event as says_event
from .censoring import says_still_well as says_still_well
from .levels import in_order as in_order
from .levels import natural as natural
from .levels import spellings as spellings
from .meanings import *  # noqa: F403
from .pairs import OTHERS as OTHERS
from .pairs import are_opposites as are_opposites
from .pairs import first_level as first_level
from .pairs import is_bare as is_bare
from .pairs import is_reference as is_reference
from .pairs import opposite as opposite
from .pairs import with_name as with_name
from .spelling import FOOTNOTE_MARKS as FOOTNOTE_MARKS
from .spelling import folded as folded
from .spelling import plain as plain
from .spelling import without_accents as without_accents
