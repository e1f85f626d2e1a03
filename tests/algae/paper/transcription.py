"""Algorithm 1 line by line, in plain Python that shares no code with the kernels.

It knows the paper's problem only: no vehicle limits, forced depots or cap on depots.
"""

import math

MASK = 2**64 - 1


class SplitMix64:
    def __init__(self, state):
        self.state = int(state)

    def random(self):
        self.state = z = (self.state + 0x9E3779B97F4A7C15) & MASK
        z = ((z ^ (z >> 30)) * 0xBF58476D1CE4E5B9) & MASK
        z = ((z ^ (z >> 27)) * 0x94D049BB133111EB) & MASK
        return ((z ^ (z >> 31)) >> 11) / 2**53

    def below(self, count):
        return int(self.random() * count)


class Transcription:
    """Names are the paper's. `seeds` has one for each colony, and a last for lines 18 and 19."""

    def __init__(self, instance, arc_costs, params, seeds):
        self.c = arc_costs.tolist()
        self.d = instance.demands.tolist()
        self.O = instance.opening_costs.tolist()
        self.W = instance.depot_capacities.tolist()
        self.Q, self.route_cost = instance.vehicle_capacity, instance.vehicle_cost
        self.N, self.M = len(self.d), len(self.O)
        self.L = self.N + self.M + math.ceil(sum(self.d) / self.Q)  # equations 2.1 and 2.2
        self.P = 200 * sum(self.O) / sum(self.W) if params.penalty is None else params.penalty
        self.N_n, self.f_c, self.e = params.colonies, params.shear_force, params.energy_loss
        self.P_a = params.adaptation_probability
        self.streams = [SplitMix64(seed) for seed in seeds]
        self.evaluations, self.best_cost = 0, math.inf

        self.Z = [self.shuffled(rng) for rng in self.streams[:-1]]  # line 1
        self.T = [1.0] * self.N_n  # line 2
        self.Ap = [0] * self.N_n  # line 3
        self.F = [None] * self.N_n
        for t in range(self.N_n):  # line 4
            self.keep(t, self.Z[t], *self.evaluate(self.Z[t]))

    def iterate(self):
        """Lines 6 to 19; returns the error of line 21."""
        Z, T, F, Ap, colonies = self.Z, self.T, self.F, self.Ap, range(self.N_n)
        Z_before, F_before = list(Z), list(F)
        E = [math.ceil(self.N_n / T[t]) for t in colonies]  # line 6
        w = [1.5 * T[t] for t in colonies]  # 2 pi (sqrt(3 T) / sqrt(4 pi))^2, without its rounding
        for t in colonies:  # line 7
            nf = True  # line 8
            while E[t] >= 0:  # line 9
                Y = self.helical_movement(Z[t], Z_before, w[t], self.streams[t])  # line 10
                E[t] -= self.e / 2  # line 11
                fitness, feasible = self.evaluate(Y)
                if fitness < F[t]:  # line 12
                    self.keep(t, Y, fitness, feasible)  # line 13
                    nf = False
                else:
                    E[t] -= self.e / 2  # line 14
            if nf:
                Ap[t] += 1  # line 15
        for t in colonies:
            T[t] += T[t] * F[t] / (T[t] + F[t])  # line 16

        largest, smallest = T.index(max(T)), T.index(min(T))  # line 17, equations 2.6 to 2.8
        Z[largest], F[largest], T[largest] = Z[smallest], F[smallest], T[smallest]

        rng = self.streams[-1]
        if rng.random() < self.P_a:  # lines 18 and 19, equations 2.9 and 2.10
            d, r_2 = Ap.index(max(Ap)), rng.random()
            Y = list(Z[d])
            for i in range(self.L):
                self.put(Y, i, Y[i] + (Z[smallest][i] - Y[i]) * r_2)
            self.keep(d, Y, *self.evaluate(Y))
        return math.sqrt(sum((F_before[t] - F[t]) ** 2 for t in colonies))  # equation 2.11

    def shuffled(self, rng):
        """Algorithm 2."""
        z = list(range(self.L))
        for i in reversed(range(1, self.L)):
            j = rng.below(i + 1)
            z[i], z[j] = z[j], z[i]
        return z

    def helical_movement(self, z_t, Z, w_t, rng):
        """Equations 2.3 to 2.5."""
        Y, z_q = list(z_t), Z[rng.below(self.N_n)]
        cells = [rng.below(self.L) for _ in range(3)]
        rho = 2 * rng.random() - 1
        alpha, beta = 2 * math.pi * rng.random(), 2 * math.pi * rng.random()
        for i, r in zip(cells, (rho, math.cos(alpha), math.sin(beta)), strict=True):
            self.put(Y, i, Y[i] + (z_q[i] - Y[i]) * ((self.f_c - w_t) * r))
        return Y

    def put(self, Y, i, value):
        j = Y.index(round(value) % self.L)
        Y[i], Y[j] = Y[j], Y[i]

    def keep(self, t, Y, fitness, feasible):
        self.Z[t], self.F[t] = Y, fitness
        if feasible:
            self.best_cost = min(self.best_cost, fitness)

    def is_depot(self, cell):
        return cell < self.M

    def is_zero(self, cell):
        return cell >= self.M + self.N

    def demand(self, route):
        return sum(self.d[j - self.M] for j in route)

    def decode(self, Y):
        """Return the routes of each open depot."""
        start = next(i for i, cell in enumerate(Y) if self.is_depot(cell))
        routes, route, load, depot = {}, [], 0, None
        for cell in Y[start:] + Y[:start]:
            if self.is_depot(cell):
                depot, route = cell, []
            elif self.is_zero(cell):
                route = []
            else:
                if not route or load + self.d[cell - self.M] > self.Q:
                    route, load = [], 0
                    routes.setdefault(depot, []).append(route)
                route.append(cell)
                load += self.d[cell - self.M]
        return routes

    def evaluate(self, Y):
        """Equation 2.12; also says whether the depots' capacities hold."""
        self.evaluations += 1
        cost = A = 0
        for i, routes in self.decode(Y).items():
            travel = 0
            for route in routes:
                tour = [i, *route, i]
                for k in range(len(tour) - 1):
                    travel += self.c[tour[k]][tour[k + 1]]
            cost += self.O[i] + len(routes) * self.route_cost + travel
            A += max(0, sum(self.demand(route) for route in routes) - self.W[i]) ** 2
        return cost + self.P * A, A == 0
