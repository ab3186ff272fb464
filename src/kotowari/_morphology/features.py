"""What the morphologizer sees of a token. It knows tags and relations only by their names."""

from kotowari._doc.doc import Token
from kotowari._store.hashing import text_key

_BEFORE = 3  # words


def spelling(token: Token) -> str:
    return " ".join(token.surface.lower().replace("’", "'").split())


def candidate_keys(token: Token) -> tuple[str, str, str, str]:
    """What a token's candidates may be listed under, from the most specific to the least."""
    tags = f"{token.pos} {token.tag}"
    return f"w {tags} {spelling(token)}", f"t {tags}", f"x {token.tag}", f"p {token.pos}"


def feature_keys(token: Token, sees_tree: bool) -> list[int]:
    """Features with a tree and without one share no weights."""
    features = _in_line(token) + _in_tree(token) if sees_tree else _in_line(token)
    prefix = f"{sees_tree:d} {token.tag} "
    return [text_key(prefix + feature) for feature in features]


def _in_line(token: Token) -> list[str]:
    doc, word = token._doc, spelling(token)
    features = [
        f"pos {token.pos}",
        f"word {word}",
        f"lemma {token.lemma}",
        f"shape {token.surface[0].isupper():d}{word[0].isdigit():d}{word.isalpha():d}",
        *(f"ending{size} {word[-size:]}" for size in (1, 2, 3, 4)),
    ]
    first, tags = token, ""
    for distance in range(1, _BEFORE + 1):
        if first._starts_sentence:
            features.append(f"start {tags}")
            break
        first = doc[first.index - 1]
        tags += f" {first.tag}"
        features += f"tags {tags}", f"word-{distance} {spelling(first)}"
        features.append(f"lemma-before {first.lemma}")
    if token.index + 1 < len(doc) and not (after := doc[token.index + 1])._starts_sentence:
        following = spelling(after)
        features += f"tag+1 {after.tag}", f"word+1 {following}", f"pair {word} {following}"
        features.append(f"word,tag+1 {word} {after.tag}")
    return features


def _in_tree(token: Token) -> list[str]:
    relation = token.relation
    features = [f"relation {relation}", f"word,relation {spelling(token)} {relation}"]
    for child in token._near_dependents:
        features += _relative("child", child)
    if head := token.head:
        features += f"head {relation} {head.tag}", f"head-relation {relation} {head.relation}"
        # An auxiliary agrees with its head's subject, and a conjunct shares its head's auxiliary.
        for sibling in head._near_dependents:
            if sibling != token:
                features += _relative(f"sibling {relation}", sibling)
    return list(dict.fromkeys(features))


def _relative(kind: str, token: Token) -> tuple[str, str, str]:
    name = f"{kind} {token.relation}"
    return name, f"{name} tag {token.tag}", f"{name} word {spelling(token)}"
