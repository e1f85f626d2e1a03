"""The facts of a problem: how they are declared, stored in an instance, validated and digested."""
