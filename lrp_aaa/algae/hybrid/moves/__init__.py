"""The steps of a helical move, one to a file.

Each is a function of the problem, the plan and a random stream. It reads what the move has settled
from `plan.move`, asks `plan/evaluator.py` what a change would be worth, and makes it through
`plan/edits.py`. The annealing then keeps or undoes all the steps together.
"""
