//! The files and folders that `compare` is given, and the flags that say how to read them.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use super::io::{self, failed};
use crate::analysis::import::{self, Choices, Found, InputFile, Kind, Role, archive};
use crate::error::{Error, Result, refuse};

const DEEPEST_FOLDER: usize = 20;
/// More sentences of one kind are counted, unless --verbose is given.
const MOST_TOLD: usize = 40;

#[derive(clap::Args)]
#[command(next_help_heading = "Reading other tools' files")]
pub struct ImportFlags {
    /// Columns by name or by number from 1. A bare one holds values or an objective. The roles are problem,
    /// algorithm, run, noise, metric, checkpoint and value, and may repeat
    #[arg(long, value_name = "A,ROLE=B", value_delimiter = ',')]
    columns: Vec<String>,
    /// The first row is a header, even if it holds numbers
    #[arg(long)]
    header: bool,
    /// What a file holds [default: found from its columns]
    #[arg(long, value_enum)]
    layout: Option<Kind>,
    /// The problem of the imported runs or front
    #[arg(long, value_name = "P")]
    problem: Option<String>,
    /// The name of the imported algorithm
    #[arg(long)]
    name: Option<String>,
    /// The noise of the imported runs
    #[arg(long, value_name = "S")]
    noise: Option<String>,
    /// The metric of the imported values [default: the file's, or else the one that is compared]
    #[arg(long, value_name = "M")]
    values_are: Option<String>,
    /// Whether imported values follow Evoscope's definitions, and are tested against its runs [default: yes, but
    /// for jMetal's]
    #[arg(long, value_name = "yes|no", value_parser = clap::builder::BoolishValueParser::new(), hide_possible_values = true)]
    same_definitions: Option<bool>,
    /// How the paths of fronts end, such as '{algorithm}/{problem}/run{run}_{evaluations}.csv'. It also takes
    /// {generation}, {noise}, {m}, {n} and *
    #[arg(long)]
    pattern: Option<String>,
    /// The evaluations in a generation, where checkpoints count generations
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    generation_size: Option<u64>,
    /// Say how every single file was matched
    #[arg(long)]
    verbose: bool,
}

impl ImportFlags {
    pub fn choices(&self) -> Result<Choices> {
        let mut columns: BTreeMap<Role, Vec<String>> = BTreeMap::new();
        for pick in &self.columns {
            let (id, column) = pick.split_once('=').unwrap_or((Role::Value.id(), pick));
            let role = Role::ALL.into_iter().find(|role| role.id().eq_ignore_ascii_case(id.trim()));
            let role =
                role.ok_or_else(|| Error::unknown("role in --columns", id, Role::ALL.map(Role::id)))?;
            columns.entry(role).or_default().extend((!column.is_empty()).then(|| column.into()));
        }
        Ok(Choices {
            kind: self.layout,
            columns,
            header: self.header,
            problem: self.problem.clone(),
            algorithm: self.name.clone(),
            noise: self.noise.clone(),
            metric: self.values_are.clone(),
            same_definitions: self.same_definitions,
            pattern: self.pattern.clone(),
            generation_size: self.generation_size,
            ..Choices::default()
        })
    }

    /// Says on standard error how the files of `name` were read.
    pub fn tell(&self, name: &str, found: &Found) {
        let faults = found.files.iter().filter_map(|file| {
            let extent = if file.fronts == 0 { "is" } else { "is partly" };
            Some(format!("{} {extent} left out: {}.", file.path, file.fault.as_ref()?))
        });
        let places = found.files.iter().filter(|file| self.verbose && file.fault.is_none()).map(|file| {
            let place = &file.place;
            let numbers =
                [("run", place.run), ("evaluation", place.evaluations), ("generation", place.generation)];
            let numbers =
                numbers.into_iter().filter_map(|(what, number)| Some(format!("{what} {}", number?)));
            let names = [&place.algorithm, &place.problem, &place.noise].into_iter().flatten().cloned();
            format!("{}: {}.", file.path, Vec::from_iter(names.chain(numbers)).join(", "))
        });
        let of_import = |sentence: &String| {
            if found.files.len() > 1 { sentence.clone() } else { format!("{name}: {sentence}") }
        };
        self.tell_each("note", found.notes.iter().map(of_import).chain(places));
        self.tell_each("warning", faults);
        self.tell_each("warning", found.warnings.iter().map(of_import));
        if found.files.len() > 1 || !found.warnings.is_empty() {
            let flags = if found.files.len() > 1 {
                "--pattern, --problem, --name"
            } else {
                "--layout, --problem, --header"
            };
            io::tell(format!(
                "note: {flags} and --columns correct the reading; see `evoscope compare --help`"
            ));
        }
    }

    fn tell_each(&self, kind: &str, mut sentences: impl Iterator<Item = String>) {
        let most = if self.verbose { usize::MAX } else { MOST_TOLD };
        sentences
            .by_ref()
            .take(most)
            .for_each(|text| io::tell(format!("{kind}: {}", text.replace(char::is_control, " "))));
        match sentences.count() {
            0 => {}
            more => io::tell(format!("{kind}: --verbose shows {more} more")),
        }
    }
}

/// Files that are read together.
pub struct Source {
    /// As the user wrote it.
    pub shown: String,
    pub files: Vec<InputFile>,
}

/// Each file is a source of its own. Folders, archives and files whose paths name runs make one together, so that
/// their fronts are matched and scored as a whole.
pub fn sources(paths: &[impl AsRef<Path>]) -> Result<Vec<Source>> {
    let (mut sources, mut pooled): (Vec<Source>, Option<usize>) = (Vec::new(), None);
    let names_run = |path: &Path| import::names_a_run(&slashed(path));
    let has_many_runs = paths.iter().filter(|path| names_run(path.as_ref())).count() > 1;
    for path in paths.iter().map(AsRef::as_ref) {
        let mut files = Vec::new();
        if path.is_dir() && path.join("experiment.json").exists() && path.join("runs").is_dir() {
            let result = path.join("result.json");
            if !result.exists() {
                refuse!("{0} has no result yet; `evoscope merge {0} --out {0}` makes it", path.display());
            }
            files.push(InputFile { path: slashed(&result), bytes: io::read_bytes(&result)? });
        } else if path.is_dir() {
            let whole = path.canonicalize().map_err(failed("read", path))?;
            let name = whole.file_name().unwrap_or_default().to_string_lossy();
            read_folder(path, &name, &mut files, &mut 0).map_err(|error| error.within(path.display()))?;
            if files.is_empty() {
                refuse!("{} is an empty folder", path.display());
            }
        } else {
            files.push(InputFile { path: slashed(path), bytes: io::read_bytes(path)? });
        }
        let is_saved = files.len() == 1 && import::Import::is_saved(&files[0].bytes);
        let joins = !is_saved
            && (path.is_dir() || archive::is_archive(&files[0]) || (has_many_runs && names_run(path)));
        match pooled.filter(|_| joins) {
            Some(index) => sources[index].files.extend(files),
            None => {
                pooled = pooled.or(joins.then_some(sources.len()));
                sources.push(Source { shown: path.display().to_string(), files });
            }
        }
    }
    Ok(sources)
}

/// With `/` between its names, and without `.` and `..`.
fn slashed(path: &Path) -> String {
    let names = path.components().filter(|part| matches!(part, std::path::Component::Normal(_)));
    Vec::from_iter(names.map(|name| name.as_os_str().to_string_lossy())).join("/")
}

/// `name` is the folder's path in the import, and `total` the bytes read so far.
fn read_folder(folder: &Path, name: &str, files: &mut Vec<InputFile>, total: &mut u64) -> Result<()> {
    if name.matches('/').count() > DEEPEST_FOLDER {
        refuse!("its folders are nested deeper than the limit of {DEEPEST_FOLDER}");
    }
    for entry in fs::read_dir(folder).map_err(failed("read", folder))? {
        let entry = entry.map_err(failed("read", folder))?;
        let (path, own_name) = (entry.path(), entry.file_name().to_string_lossy().into_owned());
        let name = format!("{name}/{own_name}");
        if own_name.starts_with('.') {
            continue;
        } else if path.is_dir() {
            read_folder(&path, &name, files, total)?;
            continue;
        }
        // A broken link or a pipe is named as an empty file.
        let is_read = path.is_file() && !import::is_ignored(&name);
        *total += if is_read { path.metadata().map_or(0, |about| about.len()) } else { 0 };
        archive::check_limits(files.len() + 1, *total)?;
        files
            .push(InputFile { path: name, bytes: if is_read { io::read_bytes(&path)? } else { Vec::new() } });
    }
    Ok(())
}
