import { UsageError } from '../base/errors.ts';
import { isProjectFile } from '../formats/project-files.ts';
import { PROJECT_EXTENSION } from '../project/stored.ts';
import { withLibraryErrors } from './call.ts';
import { CALLBACK, inputName, readOptions } from './options.ts';
import type { Project, ProjectOptions } from './types.ts';

/**
 * Opens a `.cutty` project, or reads another editor's. If the `.cutty` file does not exist, the project starts empty.
 * Nothing is written until it is saved.
 */
export function openProject(file: string, options: ProjectOptions = {}): Promise<Project> {
  return withLibraryErrors(async () => {
    readOptions(options, { onMessage: CALLBACK });
    const name = inputName(file, options);
    if (!isProjectFile(name))
      throw new UsageError(`${file} is not a project; name a ${PROJECT_EXTENSION} file, and run "load FILE" in it.`);
    // The editor's commands take a while to load, and a program that only trims does not need them.
    const { EditedProject } = await import('./edited-project.ts');
    return EditedProject.open(name, options);
  });
}
