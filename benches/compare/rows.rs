//! What is measured, against what, and the target of each row.

use std::fs;
use std::path::{Path, PathBuf};

use crate::measure::{Cost, Job, interleaved};
use crate::{Result, generate};

const JL5: &str = env!("CARGO_BIN_EXE_jl5");
const SOURCES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches");
/// Ten times the input may cost this many times as much.
const LINEAR: f64 = 12.0;

/// The largest ratios that meet a row's target.
#[derive(Clone, Copy)]
struct Target {
    time: Option<f64>,
    memory: Option<f64>,
}

impl Target {
    const NONE: Self = Self { time: None, memory: None };

    fn time(ratio: f64) -> Self {
        Self { time: Some(ratio), memory: None }
    }

    fn both(time: f64, memory: f64) -> Self {
        Self { time: Some(time), memory: Some(memory) }
    }
}

pub struct Bench {
    runs: usize,
    words: Vec<String>,
    scratch: PathBuf,
    rows: usize,
}

/// A program saved where both compilers accept it.
struct Sample {
    folder: PathBuf,
    source: PathBuf,
    output: String,
}

impl Sample {
    fn check(&self) -> Job {
        Job::new(&[&JL5, &"check", &self.source], "")
    }

    fn run(&self) -> Job {
        Job::new(&[&JL5, &"run", &self.source], &self.output)
    }

    fn javac(&self) -> Job {
        Job::new(&[&"javac", &"-J-Xss64m", &"-d", &self.folder, &self.source], "")
    }

    fn precompiled_java(&self) -> Result<Job> {
        self.javac().run()?;
        Ok(Job::new(&[&"java", &"-cp", &self.folder, &"Main"], &self.output))
    }
}

impl Bench {
    pub fn new(runs: usize, words: Vec<String>) -> Result<Self> {
        let scratch = Path::new(env!("CARGO_TARGET_TMPDIR")).join("compare");
        fs::create_dir_all(&scratch)?;
        Ok(Self { runs, words, scratch, rows: 0 })
    }

    pub fn run(mut self) -> Result<()> {
        println!("| Row | jl5 | Baseline | Ratio | Target | jl5 peak | Baseline peak | Met |");
        println!("|---|---:|---:|---:|---|---:|---:|---|");
        self.start_up("start hello", "hello", 1.0 / 40.0)?;
        self.start_up("start streams", "streams", 1.0 / 8.0)?;
        self.check("lines", 50_000, generate::generic_lines, Target::time(1.0 / 10.0))?;
        self.check("entries", 200, generate::entries, Target::time(1.0 / 50.0))?;
        self.class_files("lines", 50_000, generate::generic_lines)?;
        self.growth("lines", 5_000, generate::generic_lines)?;
        self.growth("entries", 200, generate::entries)?;
        self.growth("nested calls", 25, generate::nested_calls)?;
        self.check("nested calls", 25, generate::nested_calls, Target::NONE)?;
        self.programs("run", "programs")?;
        self.programs("more", "more_programs")?;
        self.small_heap()?;
        self.built_hello()?;
        if self.rows == 0 {
            return Err(format!("no row's name contains any of {:?}", self.words).into());
        }
        Ok(())
    }

    fn wants(&self, row: &str) -> bool {
        self.words.is_empty() || self.words.iter().any(|word| row.contains(word.as_str()))
    }

    fn save(&self, name: &str, text: &str, output: String) -> Result<Sample> {
        let folder = self.scratch.join(name.replace([' ', '/'], "_"));
        let source = folder.join("Main.java");
        fs::create_dir_all(&folder)?;
        fs::write(&source, text)?;
        Ok(Sample { folder, source, output })
    }

    fn load(&self, name: &str) -> Result<Sample> {
        let read = |extension: &str| fs::read_to_string(Path::new(SOURCES).join(name).with_extension(extension));
        self.save(name, &read("jl5")?, read("out")?)
    }

    fn generated(&self, what: &str, size: usize, generate: fn(usize) -> String) -> Result<Sample> {
        self.save(&format!("{what} {size}"), &generate(size), String::new())
    }

    /// Prints a row, and returns its ratio of times.
    fn compare(&mut self, row: &str, jl5: Job, baseline: Job, target: Target) -> Result<f64> {
        let [ours, theirs] = interleaved([jl5, baseline], self.runs)?;
        let (time, memory) = (ours.seconds / theirs.seconds, ours.megabytes / theirs.megabytes);
        let met = target.time.is_none_or(|most| time <= most) && target.memory.is_none_or(|most| memory <= most);
        let limits = [("time", target.time), ("memory", target.memory)];
        let limits: Vec<_> = limits.iter().filter_map(|(what, most)| Some(format!("{what} ≤ {}", (*most)?))).collect();
        let [our_time, their_time] = [ours, theirs].map(|cost| format!("{:.1} ms", cost.seconds * 1000.0));
        let [our_peak, their_peak] = [ours, theirs].map(|cost: Cost| format!("{:.0} MB", cost.megabytes));
        let (verdict, limits) = (if limits.is_empty() { "" } else { verdict(met) }, limits.join(", "));
        println!(
            "| {row} | {our_time} | {their_time} | {time:.3} | {limits} | {our_peak} | {their_peak} | {verdict} |"
        );
        self.rows += 1;
        Ok(time)
    }

    /// Against `java Main.java`.
    fn start_up(&mut self, row: &str, name: &str, most: f64) -> Result<()> {
        if self.wants(row) {
            let sample = self.load(&format!("single/{name}"))?;
            self.compare(row, sample.run(), Job::new(&[&"java", &sample.source], &sample.output), Target::time(most))?;
        }
        Ok(())
    }

    /// Against `javac`.
    fn check(&mut self, what: &str, size: usize, generate: fn(usize) -> String, target: Target) -> Result<()> {
        let row = format!("check {size} {what}");
        if self.wants(&row) {
            let sample = self.generated(what, size, generate)?;
            self.compare(&row, sample.check(), sample.javac(), target)?;
        }
        Ok(())
    }

    /// Against jl5 itself, on a tenth of the input.
    fn growth(&mut self, what: &str, size: usize, generate: fn(usize) -> String) -> Result<()> {
        let row = format!("growth from {size} to {} {what}", size * 10);
        if self.wants(&row) {
            let (large, small) = (self.generated(what, size * 10, generate)?, self.generated(what, size, generate)?);
            self.compare(&row, large.check(), small.check(), Target::both(LINEAR, LINEAR))?;
        }
        Ok(())
    }

    /// Against `javac`. Both write a folder of classes with all debugging tables.
    fn class_files(&mut self, what: &str, size: usize, generate: fn(usize) -> String) -> Result<()> {
        let row = format!("class files of {size} {what}");
        if self.wants(&row) {
            let Sample { folder, source, .. } = self.generated(what, size, generate)?;
            let jl5 = Job::new(&[&JL5, &"build", &"--target", &"jvm", &source, &"-o", &folder.join("by_jl5")], "");
            let javac = Job::new(&[&"javac", &"-J-Xss64m", &"-g", &"-d", &folder.join("by_javac"), &source], "");
            self.compare(&row, jl5, javac, Target::both(1.0 / 10.0, 1.0))?;
        }
        Ok(())
    }

    /// Against `java` on class files.
    fn programs(&mut self, group: &str, folder: &str) -> Result<()> {
        let mut names = Vec::new();
        for entry in fs::read_dir(Path::new(SOURCES).join(folder))? {
            names.extend(entry?.file_name().to_string_lossy().strip_suffix(".jl5").map(str::to_owned));
        }
        names.sort();
        let mut ratios = Vec::new();
        for name in &names {
            let row = format!("{group} {name}");
            if self.wants(&row) {
                let sample = self.load(&format!("{folder}/{name}"))?;
                ratios.push(self.compare(&row, sample.run(), sample.precompiled_java()?, Target::both(2.0, 1.0))?);
            }
        }
        if ratios.len() == names.len() {
            let mean = ratios.iter().product::<f64>().powf(1.0 / ratios.len() as f64);
            println!("| {group}, geometric mean | | | {mean:.3} | time ≤ 1.25 | | | {} |", verdict(mean <= 1.25));
        }
        Ok(())
    }

    /// Against `java -Xmx64m` on class files.
    fn small_heap(&mut self) -> Result<()> {
        let row = "heap of 64 MB, 10 GB allocated";
        if self.wants(row) {
            let sample = self.load("single/churn")?;
            sample.javac().run()?;
            let jl5 = Job::new(&[&JL5, &"run", &"--max-heap", &"64m", &sample.source], &sample.output);
            let java = Job::new(&[&"java", &"-Xmx64m", &"-cp", &sample.folder, &"Main"], &sample.output);
            self.compare(row, jl5, java, Target::NONE)?;
        }
        Ok(())
    }

    /// Against `java` on class files.
    fn built_hello(&mut self) -> Result<()> {
        let row = "built hello";
        if self.wants(row) {
            let sample = self.load("single/hello")?;
            let executable = sample.folder.join("hello");
            Job::new(&[&JL5, &"build", &sample.source, &"-o", &executable], "").run()?;
            self.compare(row, Job::new(&[&executable], &sample.output), sample.precompiled_java()?, Target::time(0.1))?;
        }
        Ok(())
    }
}

fn verdict(met: bool) -> &'static str {
    if met { "yes" } else { "**no**" }
}
