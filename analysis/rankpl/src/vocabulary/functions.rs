//! What each built-in function does. A test runs each example that says what it gives.

use surmise_core::names::SymbolKind;
use surmise_core::vocabulary::Word;
use surmise_core::words;

pub(super) const FUNCTIONS: &[Word] = words! { Some(SymbolKind::Function);
    "abs" ("n"): "An integer without its sign.", "return abs(-3); # gives 3";
    "min" ("n", "…"): "The least of some integers.", "return min(4, 2, 7); # gives 2";
    "max" ("n", "…"): "The greatest of some integers.", "return max(4, 2, 7); # gives 7";
    "size" ("collection"): "The length of a string or of any collection.",
        "return size([5, 6]); # gives 2";
    "len" ("collection"): "An older name for `size`.", "return len(\"abc\"); # gives 3";
    "array" ("length", "value"):
        "An array with copies of one value. Without the value, its places are empty.",
        "return array(3, 0); # gives [0, 0, 0]";
    "toArray" ("collection"): "The elements of a set or list, as an array.",
        "return toArray(add(newSet(), 1)); # gives [1]";
    "substring" ("text", "from", "to"):
        "The characters from one index up to, but without, another. The first has index 0.",
        "return substring(\"valve\", 1, 3); # gives al";
    "startsWith" ("text", "prefix"): "Whether a string starts with another.",
        "return startsWith(\"valve\", \"va\"); # gives true";
    "parseInt" ("text"): "The integer that a string spells, in decimal and perhaps with a sign.",
        "return parseInt(\"-12\") + 2; # gives -10";
    "charToInt" ("character"): "The code of a string of one character.",
        "return charToInt(\"A\"); # gives 65";
    "intToChar" ("code"): "The string of the one character that has this code.",
        "return intToChar(65); # gives A";
    "newSet" (): "An empty set.", "return size(newSet()); # gives 0";
    "add" ("set", "value"): "A new set that also holds the value.",
        "return add(newSet(), 1); # gives Set(1)";
    "remove" ("set", "value"): "A new set without the value, which need not be in it.",
        "return size(remove(add(newSet(), 1), 1)); # gives 0";
    "contains" ("set", "value"): "Whether a set holds the value.",
        "return contains(add(newSet(), 1), 2); # gives false";
    "newMap" (): "An empty map.", "return size(newMap()); # gives 0";
    "put" ("map", "key", "value"): "A new map in which the key has this value.",
        "return put(newMap(), \"a\", 1); # gives Map([a -> 1])";
    "get" ("map", "key"):
        "The value of a key. A missing key gives no value, which `isDefined` can test for.",
        "return get(put(newMap(), \"a\", 1), \"a\"); # gives 1";
    "removeKey" ("map", "key"): "A new map without the key, which need not be in it.",
        "return size(removeKey(put(newMap(), \"a\", 1), \"a\")); # gives 0";
    "containsKey" ("map", "key"): "Whether a map has the key.",
        "return containsKey(newMap(), \"a\"); # gives false";
    "newStack" (): "An empty stack.", "return size(newStack()); # gives 0";
    "push" ("stack", "value"): "A new stack with the value on top.",
        "return push(push(newStack(), 1), 2); # gives Stack(1, 2)";
    "peek" ("stack"): "The value on top of a stack, which must not be empty.",
        "return peek(push(newStack(), 1)); # gives 1";
    "pop" ("stack"): "An array of two: the stack without its top, and that top.",
        "[rest, top] := pop(push(newStack(), 7));\nreturn top; # gives 7";
    "newList" (): "An empty list.", "return size(newList()); # gives 0";
    "append" ("list", "value"): "A new list with the value at its end.",
        "return append(append(newList(), 1), 2); # gives List(1, 2)";
    "replace" ("list", "index", "value"): "A new list with another value at an index.",
        "return replace(append(newList(), 1), 0, 9); # gives List(9)";
    "valueAt" ("list", "index"): "The element of a list at an index. The first has index 0.",
        "return valueAt(append(newList(), 7), 0); # gives 7";
    "isInt" ("value"): "Whether a value is an integer.", "return isInt(\"1\"); # gives false";
    "isBoolean" ("value"): "Whether a value is `true` or `false`.",
        "return isBoolean(1 < 2); # gives true";
    "isString" ("value"): "Whether a value is a string.", "return isString(\"1\"); # gives true";
    "isArray" ("value"): "Whether a value is an array.", "return isArray([]); # gives true";
    "isList" ("value"): "Whether a value is a list. An array is none.",
        "return isList([1]); # gives false";
    "isStack" ("value"): "Whether a value is a stack.", "return isStack(newStack()); # gives true";
    "isSet" ("value"):
        "Whether a value is a set. In a file that never calls `newSet`, `isset` of a variable or \
         element means `isDefined`.",
        "return isSet(newSet()); # gives true";
    "isMap" ("value"): "Whether a value is a map.", "return isMap(newMap()); # gives true";
    "isDefined" ("place"): "Whether a variable, an element or a `get` has a value.",
        "return isDefined(array(1)[0]); # gives false";
    "readFile" ("path"):
        "The lines of a file, as an array of strings. In an editor, the file must lie in the \
         workspace or in the program's folder.",
        "words := readFile(\"words.txt\");";
    "rank" ("condition"):
        "How surprising a condition is here: the least rank of an alternative in which it holds, \
         or 2147483647 if there is none.",
        "worn := false <<2>> true;\nreturn rank(worn); # gives 2";
};
