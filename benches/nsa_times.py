"""The CPU time of one run of NCS and of NSA, where the NSA paper times them: Table 2 and Fig. 7.

EVOSCOPE_BINARY=target/release/evoscope python3 -B benches/nsa_times.py > src/papers/nsa/our-times.csv
"""

from harness import children_seconds, command_line

REPEATS = 5
CASES = [(7, processes) for processes in range(100, 10, -10)] + [(function, 10) for function in range(6, 26)]


def seconds(algorithm: str, function: int, processes: int) -> float:
    link = f"problem=cec2005-f{function},n:30&algo={algorithm},pop:{processes}&budget=300000"
    before = children_seconds()
    command_line("run", link, "--threads", "1")
    return children_seconds() - before


def main() -> None:
    print("# Written by benches/nsa_times.py: CPU seconds of a run, the least of five.")
    print("problem,processes,ncs,nsa")
    # Whole rounds, so that a busy moment of the machine spoils only one repeat of a case.
    rounds = [{case: [seconds(name, *case) for name in ["ncs", "nsa"]] for case in CASES} for _ in range(REPEATS)]
    for function, processes in CASES:
        ncs, nsa = map(min, zip(*(times[function, processes] for times in rounds), strict=True))
        print(f"cec2005-f{function},{processes},{ncs:.3f},{nsa:.3f}")


if __name__ == "__main__":
    main()
