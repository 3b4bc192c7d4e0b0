@tool
extends EditorPlugin
## Looks at the sample as a user of the editor would, prints what it finds, and quits.


func _ready() -> void:
	await get_tree().create_timer(3.0).timeout
	EditorInterface.open_scene_from_path("res://main.tscn")
	EditorInterface.set_main_screen_editor("2D")
	var fighter: RetrocelSprite2D = EditorInterface.get_edited_scene_root().get_node("Fighter")
	EditorInterface.edit_node(fighter)
	await get_tree().create_timer(3.0).timeout
	var found := {"tick": fighter.get_tick(), "menus": []}
	for menu: OptionButton in EditorInterface.get_inspector().find_children("*", "OptionButton", true, false):
		found.menus.append(range(menu.item_count).map(menu.get_item_text))
	get_tree().root.get_texture().get_image().save_png("res://editor.shot.png")
	EditorInterface.save_scene_as("res://main.tscn", false)
	EditorInterface.set_main_screen_editor("Script")
	EditorInterface.get_script_editor().goto_help("class_name:RetrocelSprite2D")
	await get_tree().create_timer(3.0).timeout
	var pages := EditorInterface.get_script_editor().find_children("*", "RichTextLabel", true, false)
	found.help = " ".join(pages.map(func(page: RichTextLabel) -> String: return page.get_parsed_text()))
	get_tree().root.get_texture().get_image().save_png("res://help.shot.png")
	print("found ", JSON.stringify(found))
	get_tree().quit()
