"""The words that people put in headers, keys and sheet names."""

from __future__ import annotations

import re
from functools import lru_cache

from matchsway.formats.words.spelling import folded
from matchsway.market.names import Side


def any_word(words: str) -> re.Pattern[str]:
    return re.compile(rf"(?<![^\W\d_])({'|'.join(words.split())})(?![^\W\d_])", re.IGNORECASE)


_LEFT = "left students? residents? m[ae]n pupils? applicants? suitors? proposers? doctors? workers? mentees?"
_RIGHT = """right projects? hospitals? wom[ae]n schools? reviewers? cent(?:re|er)s? supervisors? programs?
    programmes? colleges? courses? firms? mentors?"""
_ROLES: dict[Side, re.Pattern[str]] = {"left": any_word(_LEFT), "right": any_word(_RIGHT)}
_NOUNS = any_word(f"{_LEFT} {_RIGHT} clubs? topics? seminars? workshops? modules? electives? placements?")

LABEL = any_word(f"{_LEFT} {_RIGHT} names? id agents? e-?mail partners? side")
_CAPACITY = "capacity capacities cap places seats slots quotas? spots spaces vacancies positions max maximum"
CAPACITY = any_word(_CAPACITY)
PRICE = any_word("prices? costs? weights?")
RANK = any_word("ranks? ranking position order place")
SCORE = any_word("scores? points? ratings? rate utility weight marks? grades? stars")
CHOICE = any_word(
    """choices? prefs? preferences? ranks? ranking options? picks? wish(?:es)? priority selection
    keuze choix v(?:oe|œ)u opci[oó]n op[cç][aã]o scelta"""
)
FAVOURITE = any_word("top favou?rite preferred main")  # of the choices that have no numbers
FALLBACK = any_word(r"back\W?up reserve fall\W?back alternat(?:iv)?e")
TICK_ALL = any_word(r"that\sapply (?:tick|check)\s(?:all|any)")
_CHILD = any_word("child(?:ren)?s? sons? daughters? kids? kindes enfant")  # for whom a parent answers
NAME = any_word("names?")
NAME_PART = any_word(
    r"""(?:first|last|given|family|middle|second|christian|fore|sur)\s?names? fname lname
    (?:vor|nach|familien)name pr[eé]nom nom (?:voor|achter)naam tussenvoegsel nombres? apellidos?
    (?:cog|sobre)?nome (?:f[oö]r|e[ft]ter)na[mv]n (?:etu|suku)nimi imi[eę] nazwisko"""
)
SURNAME = re.compile(r"(?i)\b(sur|last|family|nach|achter)")  # among the parts of a name
IDENTITY = any_word(
    r"""e-?mail mail courriel correo user\s?(?:name|id) login net\s?id matri[ck]\w* id\s?(?:number|no)
    (?:student|pupil|applicant|candidate|registration|roll|exam)'?s?\s?(?:id|number|num|no|nr|code|\#)
    studentn\w+ numéro"""
)
SOMEONE_ELSE = any_word(  # whose address or name a person may be asked for
    """parents? guardians? carers? mother father teachers? tutors? supervisors? advis[eo]rs? mentors?
    emergency partners? friends? teammates? eltern"""
)
_BIRTH = r"birth birthday birthdate born dob d\.o\.b geburts\w+ naissance"
BIRTH = any_word(_BIRTH)
ATTRIBUTE = any_word(  # of a person, which a second submission would not change
    f"class klasse classe klas form homeroom year gender sex school sheet section cohort {_BIRTH}"
)
SIZE = any_word("size teilnehmer")
AVAILABLE = any_word("available active running offered open")
_TALLY = any_word(r"totals? average demand counts? tally number\sof popularity votes anzahl summe gesamt")
NO_HEADCOUNT = any_word("ages? price fees? cost")  # as in "Max age"
_ASIDE = re.compile(r"(?i)why\b|any(thing)?\b")  # it opens a question whose answer is a remark
TIME = any_word("timestamp time date submitted")
# These words never settle a column that could change the matching in silence: they choose the notice.
VETO = any_word(
    r"""refuse[ds]? veto(?:e[sd])? avoid reject(?:ed|s)? exclu(?:de[ds]?|sions?) unacceptable never
    not\s(?:want(?:ed)?|acceptable|choose|like|do|take) blacklist(?:ed)? conflicts? forbid(?:den)? unwanted
    dislikes? cannot can.t nicht no\squier\w+"""
)
WITHDRAWN = any_word(r"withdr[ae]wn?|withdrawal dropped\sout cancell?ed inactive abgemeldet")
REMARK = any_word("notes? comments? remarks? description")
PAST = any_word(r"last\s(?:year|term|time|semester|round) previous(?:ly)? prior former")
OUTCOME = any_word(
    "current assigned allocated allocation assignment result matching matched solution expected"
)
ALLOCATED = any_word("assigned allocated allocation assignment")
RULE = any_word(
    r"""min minimum at\sleast lower together apart couples? siblings? friends? teammates? prerequisites?
    reserved"""
)
_ADMITTED = r"eligib\w+ allowed permitted admit(?:s|ted)? restrict\w+ open\sto"
ADMITTED = any_word(_ADMITTED)
ADMISSION = any_word(  # beside a place, such a header may say who can have it
    rf"""{_ADMITTED} ages? years? grades? class(?:es)? levels? gender sex cohorts? programmes? programs?
    majors? degrees? admission requir\w+ only suitable audience target\sgroup who\s(?:may|can)
    zielgruppe doelgroep alter jahrg\w+
    klassen?(?:stufen?)? stufen? leeftijd niveau"""
)
CATEGORY = any_word(  # of a person, by which places may be limited
    """class klasse classe klas form homeroom year grade age gender sex school house section cohort level
    programme program major degree department faculty track jahrgang stufe alter"""
)
LOWEST = any_word(r"from min minimum lowest youngest at\sleast ab von")
HIGHEST = any_word(r"up\sto to until max maximum highest oldest at\smost bis")
EACH = any_word("per each any same one pro je")
TEAM = any_word("teams? tandem")
WITH = any_word("together with friends? partners? budd(?:y|ies) team\\W?mates? zusammen mit freund(?:in|e)?")
APART = any_word(r"not never no don.?t avoid apart separate\w* away conflicts? nicht getrennt")
FILLER = any_word("name names number no nr id code your my of for the be to work only s keep from groups?")
SUPERVISOR = any_word(
    r"""supervisors? lecturers? staff tutors? advis[eo]rs? teachers? professors? mentors? instructors?
    academics? betreuer(?:in)? begeleiders? encadrants?"""
)
MINIMUM = any_word(r"min mins minimums? minima at\sleast lower fewest mindestens")
LIMIT = any_word(rf"{_CAPACITY} limits? load workload upper at\smost total")
HEADCOUNT = any_word(  # the other words that the header of a limit or of a supervisor may have
    rf"""{_LEFT} projects? groups? teams? size number no nr num of per for by the to run each s bound needed
    required participants people members enrol?lment name id lead main"""
)
MUST_RUN = any_word(r"must\W?(?:run|open) mandatory compulsory obligatory")
OFFERS = any_word("offers? offered projects? topics? courses? titles? supervises")
_UNRELATED = any_word("id name no nr code age year room floor phone zip postcode index")
_GUIDANCE = re.compile(
    r"(?i)read\W?_?me|instructions?|notes?$|about|help|how to|cover|legend|guide|anleitung|hinweise|lisez"
)
_FILLERS = frozenset(
    ["your", "full", "first", "last", "the", "of", "what", "is", "enter", "please", "address", "number"]
)
SUMMARIES = frozenset({"total", "totals", "grand total", "sum", "average", "mean"})
BLANKS = frozenset({"-", "--", "–", "—", "n/a", "#n/a", "na", "nan", "null", "none"})

_ORDINALS = """first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth thirteenth
    fourteenth fifteenth sixteenth seventeenth eighteenth nineteenth twentieth"""
_ORDINAL = re.compile(
    rf"\b(?:(\d{{1,6}})(?:st|nd|rd|th)|({'|'.join(_ORDINALS.split())}))\b", re.IGNORECASE | re.ASCII
)
_NO_CHOICE = any_word(r"(?:first|second|third)\W(?:years?|aid|language)")
_OTHER_ORDINALS = [
    any_word("premi[eè]re? erster? eerste primer[oa]? primeir[oa] prim[oa]"),
    any_word("deuxi[eè]me second[ea] zweiter? tweede segund[oa]"),
    any_word("troisi[eè]me dritter? derde tercer[oa]? terceir[oa] terz[oa]"),
    any_word("quatri[eè]me vierter? vierde [cq]uart[oa]"),
    any_word("cinqui[eè]me f[uü]nfter? vijfde quint[oa]"),
]


@lru_cache(maxsize=1 << 14)
def spaced(text: str) -> str:
    return re.sub("(?<=[a-z])(?=[A-Z])|_", " ", text[:300])


def says(words: re.Pattern[str], text: str) -> bool:
    """
    >>> says(LABEL, "StudentID"), says(CAPACITY, "Capetown")
    (True, False)
    """
    return words.search(spaced(text)) is not None


def says_only(text: str, *vocabularies: re.Pattern[str]) -> bool:
    """Whether it has no other words than theirs."""
    rest = spaced(text)
    for words in vocabularies:
        rest = words.sub("", rest)
    return not re.search(r"[^\W\d_]|\d", rest)


def only_says_capacity(text: str) -> bool:
    """The test where the text could also be an agent's name.

    >>> [only_says_capacity(text) for text in ("Places", "Max students", "Max", "Max Planck", "Seats [A]")]
    [True, True, False, False, False]
    """
    words = re.findall(r"[^\s.()]+", spaced(text).lower())
    known = (
        says(CAPACITY, word) or says(LABEL, word) or word in ("number", "no", "of", "available")
        for word in words
    )
    return says(CAPACITY, text) and words != ["max"] and "[" not in text and all(known)


def is_unrelated(text: str) -> bool:
    """Whether a header names numbers that are no amounts. The last word says what they are.

    >>> [is_unrelated(text) for text in ("StudentID", "Room", "Room size", "No. of men", "Men per year")]
    [True, True, False, False, False]
    """
    words = re.findall(r"[^\W\d]+", spaced(text).lower())
    return (
        bool(words) and says(_UNRELATED, words[-1]) and "per" not in words and words not in (["no"], ["nr"])
    )


@lru_cache(maxsize=1 << 15)
def is_summary(text: str) -> bool:
    """
    >>> [is_summary(text) for text in ("Total:", "Ana Total", "Number of first choices", "Total recall")]
    [True, True, True, False]
    """
    words = text.lower().rstrip(": ")
    if words in SUMMARIES or words.endswith((" total", "subtotal")) or words.startswith("total:"):
        return True
    if not (_TALLY.match(words) or " choices" in words):
        return False
    rest = _ORDINAL.sub("", words)
    is_tally = bool(_TALLY.match(words)) or (rest != words and rest == " choices")
    return is_tally and says_only(rest, _TALLY, CHOICE, LIMIT, HEADCOUNT, AVAILABLE)


def is_lasting(header: str) -> bool:
    """Whether it asks for a fact about a person.

    >>> [is_lasting(text) for text in ("Class", "Which class are you in?", "Why this class?")]
    [True, True, False]
    """
    if header.lower() == "group":
        return True
    return says(ATTRIBUTE, header) and not _ASIDE.match(header) and not says(REMARK, header)


def is_called(header: str, name: str) -> bool:
    """
    >>> is_called("Which class are you in?", "Class"), is_called("Classroom", "Class")
    (True, False)
    """
    return folded(name) in (folded(header), *map(folded, CATEGORY.findall(header)))


def is_childs_name(header: str) -> bool:
    """
    >>> [is_childs_name(text) for text in ("Child", "Full name of your child", "Name of your child's school")]
    [True, True, False]
    """
    return says(_CHILD, header) and says_only(header, _CHILD, NAME, any_word("full of the your s des"))


def only_says_label(text: str) -> bool:
    """
    >>> [only_says_label(text) for text in ("Your full name", "Student ID", "Student 7", "Ana")]
    [True, True, False, False]
    """
    words = re.findall(r"[^\s.:?*()]+", spaced(text).lower())
    labels = [says(LABEL, word) or says(NAME_PART, word) for word in words]
    return any(labels) and all(label or word in _FILLERS for word, label in zip(words, labels, strict=True))


def is_guidance(sheet: str) -> bool:
    """
    >>> [is_guidance(name) for name in ("READ ME first", "Notes", "Student notes")]
    [True, True, False]
    """
    return bool(_GUIDANCE.match(sheet.strip(" _!*"))) and not says(LABEL, sheet)


def role(text: str) -> Side | None:
    """The side that a label speaks of first."""
    found = [(match.start(), side) for side, words in _ROLES.items() if (match := words.search(spaced(text)))]
    return min(found)[1] if found else None


def nouns_in(text: str) -> list[str]:
    """The words for agents in a label, in the singular.

    >>> nouns_in("StudentID / Centres"), nouns_in("women"), nouns_in("left")
    (['student', 'centre'], ['woman'], [])
    """
    words = (word.lower() for word in _NOUNS.findall(spaced(text)))
    return [re.sub("men$", "man", word.removesuffix("s")) for word in words if word not in _ROLES]


@lru_cache(maxsize=1 << 14)
def ordinal(text: str) -> int | None:
    """
    >>> [ordinal(text) for text in ("2nd", "First choice", "Choice 3", "pref_4", "Project 5", "First name")]
    [2, 1, 3, 4, None, None]
    """
    text = _NO_CHOICE.sub("", NAME_PART.sub("", spaced(text)))
    if found := _ORDINAL.findall(text):
        digits, word = found[-1]
        return int(digits) if digits else _ORDINALS.split().index(word.lower()) + 1
    numbers = re.findall(r"\d+", text)
    return int(numbers[-1]) if numbers and (says(CHOICE, text) or re.fullmatch(r"#\s*\d+", text)) else None


def other_ordinal(text: str) -> int | None:
    """In another language. It is too weak to make a column a choice, but puts those that are in order."""
    return next((place for place, words in enumerate(_OTHER_ORDINALS, 1) if says(words, text)), None)
